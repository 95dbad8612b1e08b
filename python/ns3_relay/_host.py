# SPDX-License-Identifier: GPL-2.0-only
"""The process in which a job with a Python selector, metric or protocol runs."""

from __future__ import annotations

import importlib.util
import inspect
import json
import os
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

import cppyy

from ._bindings import ns
from ._inputs.user_code import is_installed, split_reference
from ._job import CODE_KEYS, GRAPH_PROGRAM
from ._overrides import OverrideError, check_overrides
from ._seal import seal

_kept_alive: list[Any] = []  # C++ does not do that
_animations: list[Any] = []
_protocols: dict[str, Callable[[], Any]] = {}

# Python owns the helper, so the pointer that C++ gets must not delete it.
_REGISTER_PROTOCOL = """
void RegisterPythonProtocol(const std::string& name, std::function<ns3::Ipv4RoutingHelper*()> make)
{
    ns3::relay::RegisterProtocol({name, "written in Python", [make]() {
        return std::shared_ptr<ns3::Ipv4RoutingHelper>(make(), [](ns3::Ipv4RoutingHelper*) {});
    }});
}
"""


class _UserCode:
    def __init__(self, places: dict[str, Any]) -> None:
        self._places = places
        self._modules: dict[str, Any] = {}
        self._registered: set[tuple[str, str]] = set()
        self._own_modules = set(sys.modules)
        self._own_path = list(sys.path)

    def register(self, key: str, value: str) -> None:
        register = {"metric": _register_metric, "protocol": _register_protocol}.get(
            key, _register_selector
        )
        if (reference := split_reference(value)) and (
            (register.__name__, value) not in self._registered
        ):
            self._registered.add((register.__name__, value))
            file, name = reference
            if file not in self._modules:
                self._modules[file] = _ending_on_error(self._import)(file)
            register(value, getattr(self._modules[file], name, None))

    def _import(self, file: str) -> Any:
        place = self._places[file]
        if place["working"]:
            os.makedirs(place["working"], exist_ok=True)
            os.chdir(place["working"])
        if sys.path[:1] != place["imports"][:1]:
            self._forget_imports()
        sys.path[:] = [*place["imports"], *self._own_path]
        name = f"relay_user_{len(self._modules)}"
        spec = importlib.util.spec_from_file_location(name, file)
        assert spec is not None
        assert spec.loader is not None
        module = sys.modules[name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return module

    def _forget_imports(self) -> None:
        """Files in two folders may each have a params.py."""
        for name in set(sys.modules) - self._own_modules:
            file = vars(sys.modules[name]).get("__file__")
            if file and not is_installed(file) and not name.startswith("relay_user_"):
                _kept_alive.append(sys.modules.pop(name))


def _register_selector(value: str, kind: Any) -> None:
    instance = _maker(value, kind, ns.relay.Selector, ns.relay.FloodRule)()
    if issubclass(kind, ns.relay.FloodRule):
        ns.relay.RegisterFloodRule(value, instance)
    else:
        ns.relay.RegisterSelector(value, instance)


def _register_metric(value: str, kind: Any) -> None:
    _kept_alive.append(_maker(value, kind, ns.relay.LinkMetric))
    ns.relay.RegisterMetric(value, _kept_alive[-1])


def _register_protocol(value: str, make: Any) -> None:
    def checked() -> Any:
        helper = _ending_on_error(make)()
        if not isinstance(helper, cppyy.gbl.ns3.Ipv4RoutingHelper):
            _refuse(f"{value} returned {helper!r:.80}; it must return an Ipv4RoutingHelper")
        _kept_alive.append(helper)
        return helper

    if not callable(make):
        _refuse(f"{value} must be a function that returns an Ipv4RoutingHelper")
    if not hasattr(cppyy.gbl, "RegisterPythonProtocol"):
        cppyy.cppdef(_REGISTER_PROTOCOL)
    _protocols[value] = checked
    cppyy.gbl.RegisterPythonProtocol(value, checked)


def _maker(value: str, kind: Any, *bases: Any) -> Callable[[], Any]:
    if not isinstance(kind, type) or not issubclass(kind, bases):
        _refuse(f"{value} must subclass ns.relay.{bases[0].__name__}")
    try:
        check_overrides(kind)
    except OverrideError as error:
        _refuse(f"{value.rpartition(':')[0]}: {error}")
    for name, method in inspect.getmembers(kind, inspect.isfunction):
        if any(hasattr(base, name) for base in [*bases, ns.relay.DpSelector]) and name[0] != "_":
            setattr(kind, name, _ending_on_error(method))
    return _ending_on_error(kind)


def _ending_on_error(function: Callable[..., Any]) -> Callable[..., Any]:
    """An exception that passes through C++ arrives without its traceback."""

    def call(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except OverrideError as error:
            print(f"error: {error}", file=sys.stderr)
        except Exception as error:
            users_part = error.__traceback__
            while users_part and is_installed(users_part.tb_frame.f_code.co_filename):
                users_part = users_part.tb_next
            traceback.print_exception(type(error), error, users_part)
        _leave(1)

    return call


def _run(program: str, orders: dict[str, Any]) -> int:
    command = ns.relay.RunGraphCommand if program == GRAPH_PROGRAM else ns.relay.RunScenarioCommand
    if orders["mirror"]:
        seal(orders["mirror"], _refuse)
    code = _UserCode(orders["code"])
    for keys in orders["calls"]:
        for key in CODE_KEYS:
            code.register(key, keys.get(key, ""))
        if keys.get("check") and keys.get("protocol") in _protocols:
            _protocols[keys["protocol"]]()  # what it returns is checked before any run starts
        arguments = [program, *(f"--{key}={value}" for key, value in keys.items())]
        status: int = command(arguments, _animate) if keys.get("netanim") else command(arguments)
        if status != 0:
            return status
    _animations.clear()  # which completes their files
    return 0


def _animate(path: str) -> None:
    _animations.append(ns.AnimationInterface(path))


def _refuse(message: str) -> NoReturn:
    print(f"error: {message}", file=sys.stderr)
    _leave(2)


def _leave(status: int) -> NoReturn:
    # After a failure the simulator still refers to Python objects, so skip the usual tidying up.
    sys.stderr.flush()
    os._exit(status)


def main() -> NoReturn:
    sys.stdout = sys.stderr  # what the user's code prints must not mix with results
    sys.dont_write_bytecode = True  # it would hide a second edit within one second
    try:
        _leave(_run(sys.argv[1], json.loads(Path(sys.argv[2]).read_bytes())))
    except BaseException:
        traceback.print_exc()
        _leave(1)
