# SPDX-License-Identifier: GPL-2.0-only
"""Lets a selector, flooding rule or metric be written as ordinary Python."""

from __future__ import annotations

import functools
import inspect
import operator
from collections.abc import Callable, Iterable
from itertools import takewhile
from typing import Any

import cppyy

_REQUIRED = {
    "Selector": ("Select",),
    "FloodRule": ("Relays",),
    "LinkMetric": ("GetPathKind", "MeasureLink"),
}


class OverrideError(TypeError):
    """A subclass lacks a method, or one returned what C++ cannot take."""


def make_pythonic(relay: Any) -> None:
    _add_set_protocol(relay.NodeSet)
    _take_any_integer(relay.Neighborhood, "NeighborsOf", "Covers", "LinkValue", "NodeValue")
    _take_any_integer(relay.Neighborhood, "Willingness", "KeptLinksOf", "TwoHopLinksOf")
    _take_any_integer(relay.NodeSet, "Add", "Remove", "Contains")
    _return_copies(relay.Neighborhood, "TwoHop", "NeighborsOf", "KeptLinksOf")
    _take_any_nodes(relay.Neighborhood, "NeighborsCovering", "BestCoverer")


def _as_node_set(nodes: Iterable[Any]) -> Any:
    kind = cppyy.gbl.ns3.relay.NodeSet
    return nodes if isinstance(nodes, kind) else kind(nodes)


def _take_any_nodes(kind: Any, *names: str) -> None:
    def taking(method: Any) -> Any:
        return lambda self, nodes: method(self, _as_node_set(nodes))

    for name in names:
        setattr(kind, name, taking(getattr(kind, name)))


def _add_set_protocol(kind: Any) -> None:
    construct, contains = kind.__init__, kind.Contains

    def init(self: Any, nodes: Iterable[Any] = ()) -> None:
        construct(self, nodes if isinstance(nodes, kind) else [*map(operator.index, nodes)])

    def has(self: Any, node: Any) -> bool:
        is_index = hasattr(node, "__index__") and 0 <= node < 2**32
        return is_index and contains(self, operator.index(node))

    def with_sets(method: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
        return lambda self, other: (
            method(self, _as_node_set(other))
            if isinstance(other, (kind, set, frozenset))
            else NotImplemented
        )

    def mirrored(method: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
        return lambda self, other: method(other, self)

    def same(a: Any, b: Any) -> bool:
        return bool(a.IsSubsetOf(b) and b.IsSubsetOf(a))

    kind.__init__ = init
    kind.__contains__ = has
    kind.__iter__ = lambda self: iter(list(self.ToList()))
    kind.__len__ = lambda self: self.Count()
    kind.__bool__ = lambda self: not self.IsEmpty()
    kind.__repr__ = kind.__str__ = lambda self: f"NodeSet({list(self)})"
    kind.__copy__ = kind.copy = lambda self: kind(self)
    for name in ("or", "and", "sub"):
        plain = getattr(kind, f"__{name}__")
        setattr(kind, f"__{name}__", with_sets(plain))
        setattr(kind, f"__r{name}__", with_sets(mirrored(plain)))
        setattr(kind, f"__i{name}__", with_sets(getattr(kind, f"__i{name}__")))
    kind.__eq__ = with_sets(same)
    kind.__ne__ = with_sets(lambda a, b: not same(a, b))
    kind.__le__ = with_sets(lambda a, b: a.IsSubsetOf(b))
    kind.__ge__ = with_sets(lambda a, b: b.IsSubsetOf(a))
    kind.__lt__ = with_sets(lambda a, b: a.IsSubsetOf(b) and not b.IsSubsetOf(a))
    kind.__gt__ = with_sets(lambda a, b: b.IsSubsetOf(a) and not a.IsSubsetOf(b))


def _take_any_integer(kind: Any, *names: str) -> None:
    """cppyy refuses NumPy's."""

    def converting(method: Callable[..., Any]) -> Callable[..., Any]:
        return lambda self, *nodes: method(self, *map(operator.index, nodes))

    for name in names:
        setattr(kind, name, converting(getattr(kind, name)))


def _return_copies(kind: Any, *names: str) -> None:
    """cppyy forgets that these sets are const, so `left -= ...` would change the network."""

    def copying(method: Callable[..., Any]) -> Callable[..., Any]:
        return lambda *arguments: method(*arguments).copy()

    for name in names:
        setattr(kind, name, copying(getattr(kind, name)))


def _nodes(value: Any) -> list[int]:
    nodes = [operator.index(node) for node in value]
    if any(not 0 <= node < 2**32 for node in nodes):
        raise TypeError
    return nodes


def _truth(value: Any) -> bool:
    if value is None:
        raise TypeError
    return bool(value)


# What each method must return, and what makes that of anything like it.
_RESULTS: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "Select": ("a list of nodes", _nodes),
    "KeptLinks": ("a list of nodes", _nodes),
    "Targets": ("a set of nodes", lambda value: _as_node_set(_nodes(value))),
    "Needs": ("a sum of flags", int),
    "Relays": ("True or False", _truth),
    "IsExact": ("True or False", _truth),
    "GetPathKind": ("an ns.relay.PathKind", operator.index),
    "MeasureLink": ("a number", float),
    "MeasureNode": ("a number", float),
}


@functools.cache
def check_overrides(kind: Any) -> None:
    """Readies a Python subclass for its first instance. A C++ class is left as it is."""
    native = next(base for base in kind.__mro__ if _is_native(base))
    if native is kind or kind.__name__.startswith("Dispatcher"):  # cppyy's own go-between
        return
    methods = dict(inspect.getmembers(kind, inspect.isfunction))
    for name in _REQUIRED.get(native.__name__, ()):
        if name not in methods:
            like = [own for own in methods if own.replace("_", "").lower() == name.lower()]
            hint = f"; rename {like[0]}" if like else ""
            raise OverrideError(f"{kind.__name__} has no method {name}{hint}")
    for name in methods.keys() & _RESULTS.keys():
        if hasattr(native, name):
            setattr(kind, name, _converting_result(kind, name, methods[name]))
    if "__init__" in methods:
        kind.__init__ = _with_base(kind, methods["__init__"])


def _is_native(kind: type) -> bool:
    return kind.__module__.startswith("cppyy.gbl") and "__cppyy_internal" not in kind.__module__


def _converting_result(kind: Any, name: str, method: Callable[..., Any]) -> Callable[..., Any]:
    wanted, convert = _RESULTS[name]

    @functools.wraps(method)
    def call(*arguments: Any, **keywords: Any) -> Any:
        value = method(*arguments, **keywords)
        if inspect.isgenerator(value):  # its own errors are not about the result
            value = list(value)
        try:
            return convert(value)
        except (TypeError, ValueError):
            raise OverrideError(
                f"{kind.__name__}.{name} returned {value!r:.80}; it must return {wanted}"
            ) from None

    return call


def _with_base(kind: Any, init: Callable[..., None]) -> Callable[..., None]:
    """Calls super().__init__() for a class that does not."""

    @functools.wraps(init)
    def call(self: Any, *arguments: Any, **keywords: Any) -> None:
        init(self, *arguments, **keywords)
        if type(self) is kind and not cppyy.addressof(self):
            in_python: list[Any] = [*takewhile(lambda base: not _is_native(base), kind.__mro__)]
            super(in_python[-1], self).__init__()

    return call
