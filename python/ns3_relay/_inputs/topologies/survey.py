# SPDX-License-Identifier: GPL-2.0-only
"""Turns what a map or a routing daemon reports into radio links, and says what that took."""

from __future__ import annotations

import math
import operator
from collections import Counter
from collections.abc import Callable, Mapping
from math import nan
from typing import Any

from ..._errors import InputError, note
from ..network import Network, counted, some_of
from ..numbers import parse_number
from .links import RANGES, Link, Links, Report

TUNNEL, CABLE, CLIENT, BROKEN = "tunnel", "cable", "client link", "broken link"
_OFFLINE, _LOOP = "offline", "loop"
_MEDIA = {
    **dict.fromkeys(("vpn", "tunnel", "fastd", "l2tp", "wireguard", "openvpn", "gre"), TUNNEL),
    **dict.fromkeys(("vxlan", "tinc", "zerotier"), TUNNEL),
    **dict.fromkeys(("other", "cable", "wired", "ethernet", "lan", "fiber", "fibre"), CABLE),
    "other_wired": CABLE,
    "client": CLIENT,
}
# The place of each field's value among those of RANGES.
FIELDS = {**{name: i for i, name in enumerate(RANGES)}, "source_tq": 2, "target_tq": 3}
LINKS_AT_ONCE = 4096

Values = tuple[float, ...]  # as in RANGES
NO_VALUES: Values = (nan,) * len(RANGES)


class Decimal(str):
    """A number of a JSON file as it is spelt there, so that the id 1.10 does not become 1.1."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)


def number_of(value: Any) -> float:
    """Reads a field of any type. No value is NaN."""
    if isinstance(value, Decimal):
        return float(value)
    if value is None or isinstance(value, str):
        return parse_number(value.strip(), set()) if value else nan
    if isinstance(value, bool) or not hasattr(value, "__float__"):
        raise ValueError(f"{str(value)[:60]!r} is not a number")
    return math.inf if abs(value) > 1e300 else float(value)


def values_of(fields: Mapping[str, Any], names: Mapping[str, int] = FIELDS) -> Values:
    values = list(NO_VALUES)
    for name, place in names.items():
        if fields.get(name) is not None:
            values[place] = number_of(fields[name])
    return tuple(values)


def medium_of(fields: Mapping[str, Any]) -> str:
    """Returns what a link is if it is no radio link. One of unknown type counts as radio."""
    if "vpn" in fields and _is(True, fields["vpn"]):
        return TUNNEL
    kind = fields.get("type")
    return _MEDIA.get(kind.strip().lower(), "") if isinstance(kind, str) else ""


def is_offline(node: Mapping[str, Any]) -> bool:
    nested = [node[name] for name in ("flags", "properties") if isinstance(node.get(name), dict)]
    return _is(True, node.get("unseen")) or any(
        _is(False, part[name])
        for part in (node, *nested)
        for name in ("is_online", "online")
        if name in part
    )


def _is(truth: bool, value: Any) -> bool:
    return str(value).strip().lower() in (("true", "1", "yes") if truth else ("false", "0", "no"))


class Survey:
    """Readers declare nodes and aliases first, and then add links."""

    def __init__(self, name: str, keep_all: bool) -> None:
        self.name = name
        self.where: Callable[[int], str] = lambda line: f"{name}:{line}" if line else name
        self.undirected = False  # a mention is a whole link, and not one end's view of it
        self.aliases: dict[str, str] = {}  # the node that each further address belongs to
        self.remarks: list[str] = []
        self._keep_all = keep_all
        self._links = Links(lambda place: self.where(place))
        self._pending: list[tuple[int, str, str, Values]] = []
        self._declared: set[str] = set()
        self._offline: set[str] = set()
        self._twice: dict[str, None] = {}
        self._left_out: Counter[str] = Counter()
        self._parallel = self._two_way = 0

    def fail(self, place: int, why: object) -> InputError:
        return InputError(f"{self.where(place)}: {why}")

    def add_node(self, node: str, place: int, offline: bool = False) -> None:
        if node in self._declared:
            self._twice[node] = None
        self._declared.add(node)
        if offline and not self._keep_all and node not in self._links.nodes:
            self._offline.add(node)
        else:
            self._offline.discard(node)
            self._links.add_node(node, place)

    def add_link(
        self, source: str, target: str, place: int, values: Values = NO_VALUES, medium: str = ""
    ) -> None:
        if self.aliases:
            source, target = self.aliases.get(source, source), self.aliases.get(target, target)
        if self._keep_all and medium in (TUNNEL, CABLE, CLIENT):
            medium = ""
        if self._offline and (source in self._offline or target in self._offline):
            medium = medium or _OFFLINE
        if medium or source == target:
            self._left_out[medium or _LOOP] += 1
            for node in (source, target):
                if node not in self._offline and node not in self._links.nodes:
                    self._flush()
                    self._links.add_node(node, place)
            return
        self._pending.append((place, source, target, values))
        if len(self._pending) == LINKS_AT_ONCE:
            self._flush()

    def add_radio_links(
        self, places: list[int], sources: list[str], targets: list[str], columns: list[list[float]]
    ) -> bool:
        """A faster add_link for many. It adds none, and says so, if any needs a closer look."""
        offline = self._offline and not self._offline.isdisjoint(sources + targets)
        if self.aliases or offline or any(map(operator.eq, sources, targets)):
            return False
        self._flush()
        self._links.add(places, sources, targets, columns)
        return True

    def _flush(self) -> None:
        if self._pending:
            places, sources, targets, values = zip(*self._pending)
            self._links.add(places, sources, targets, list(zip(*values)))
            self._pending.clear()

    def finish(self) -> Network:
        self._flush()
        if self._offline and not self._links.nodes:
            raise InputError(f"every node of {self.name} is offline; links=all keeps them")
        network = self._links.finish(self.name, self._merge)
        for remark in [*self._what_is_left_out(), *self._what_is_settled(), *self.remarks]:
            note(f"{self.name}: {remark}")
        return network

    def _merge(self, source: str, target: str, reports: list[Report]) -> Link:
        there = [report.link for report in reports if self.undirected or not report.turned]
        back = [report.link for report in reports if not self.undirected and report.turned]
        self._parallel += len(there) > 1 or len(back) > 1
        if not there or not back:
            return max(there or back, key=_merit)
        one, other = max(there, key=_merit), max(back, key=_merit)
        self._two_way += one.cells() != other.cells()
        return _both_ways(one, other)

    def _what_is_left_out(self) -> list[str]:
        count = self._left_out
        remarks = []
        parts = [counted(count[kind], kind) for kind in (TUNNEL, CABLE, CLIENT) if count[kind]]
        if self._offline:
            links = f" with {counted(count[_OFFLINE], 'link')}" if count[_OFFLINE] else ""
            parts.append(counted(len(self._offline), "offline node") + links)
        if parts:
            alone, nodes = self._links.count_unlinked(), len(self._links.nodes)
            remark = f"left out {', '.join(parts)}, which links=all keeps"
            if alone == nodes:
                remark += "; no radio link is left"
            elif alone:
                remark += f"; {alone} of {nodes} nodes are left without a link"
            remarks.append(remark)
        if count[BROKEN]:
            remarks.append(f"left out {counted(count[BROKEN], 'link')} of infinite cost")
        if count[_LOOP]:
            remarks.append(f"left out {counted(count[_LOOP], 'link')} from a node to itself")
        return remarks

    def _what_is_settled(self) -> list[str]:
        remarks = []
        if self.aliases:
            remarks.append(
                f"a node with several addresses goes by its main one, not {some_of(self.aliases)}"
            )
        if self._twice:
            remarks.append(f"a node that is listed twice counts once: {some_of(self._twice)}")
        undeclared = [node for node in self._links.nodes if node not in self._declared]
        if self._declared and undeclared:
            remarks.append(
                f"added {counted(len(undeclared), 'node')} that only links name: "
                + some_of(undeclared)
            )
        if deaf := self._links.count_deaf():
            remarks.append(
                f"kept {counted(deaf, 'link')} with a quality of 0 in some direction, which "
                "only link_loss=true and a given ETX take into account"
            )
        if self._parallel:
            pairs = counted(self._parallel, "pair")
            remarks.append(f"of several links between two nodes the best is kept ({pairs})")
        if self._two_way:
            remarks.append(
                "where the two directions of a link differ, each keeps its own quality, and of two "
                f"costs, bandwidths or delays the worse counts ({counted(self._two_way, 'link')})"
            )
        return remarks


def _merit(link: Link) -> tuple[float, ...]:
    """The lowest ETX is best, then the highest bandwidth, then the lowest delay."""
    there, back = link.qualities()
    merits = (there * back, there + back, link.bandwidth, -link.delay)
    return tuple(-math.inf if math.isnan(merit) else merit for merit in merits)


def _both_ways(one: Link, other: Link) -> Link:
    if math.isnan(one.quality_back) and math.isnan(other.quality):
        qualities = one.quality, other.quality_back
    else:
        known = [pair for pair in (one.qualities(), other.qualities()) if not math.isnan(pair[0])]
        qualities = min(known, key=math.prod, default=(nan, nan))
    bandwidths = [value for value in (one.bandwidth, other.bandwidth) if not math.isnan(value)]
    delays = [value for value in (one.delay, other.delay) if not math.isnan(value)]
    return Link(min(bandwidths, default=nan), max(delays, default=nan), *qualities)
