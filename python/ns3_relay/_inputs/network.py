# SPDX-License-Identifier: GPL-2.0-only
"""A topology being read, whatever its format, and the plain copy that the programs get."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from .._errors import InputError

MAX_NODES = 50_000
MAX_VALUE = 4e6  # the most that a HELLO can carry


class Network(NamedTuple):
    """A checked topology or trace. In `plain`, node i is the one whose id is `ids[i]`."""

    ids: list[str]
    plain: bytes


class Link(NamedTuple):
    bandwidth: float | None
    delay: float | None
    quality: float | None
    quality_back: float | None

    def reversed(self) -> Link:
        return self._replace(quality=self.quality_back, quality_back=self.quality)


@contextmanager
def at_line(path: Path, line: int) -> Iterator[None]:
    """Reports a ValueError as bad input at this place."""
    try:
        yield
    except ValueError as error:
        raise InputError(f"{path}:{line}: {error}") from None


def _make_link(values: dict[str, float]) -> Link:
    for name, value in values.items():
        least = 1 if name == "cost" else 0
        most = 1 if name.startswith("quality") else MAX_VALUE
        if not least <= value <= most:
            raise ValueError(f"{name} must be from {least} to {most:.0f}, not {value:g}")
    # An ETX is 1 / (quality x quality_back), and says nothing of how the two differ.
    either = 1 / math.sqrt(values["cost"]) if "cost" in values else None
    quality = values.get("quality", values.get("quality_back", either))
    return Link(
        values.get("bandwidth"), values.get("delay"), quality, values.get("quality_back", quality)
    )


class TopologyBuilder:
    """Collects nodes and links. What is wrong raises a ValueError, to which readers add a line."""

    def __init__(self) -> None:
        self._nodes: dict[str, str] = {}
        self._links: dict[tuple[str, str], tuple[Link, int]] = {}

    def add_node(self, node: str) -> None:
        if not node:
            raise ValueError("a node's id is missing")
        # Spreadsheets and pandas turn 7 into 7.0 in some columns only.
        known = self._nodes.setdefault(re.sub(r"^(\d+)[.,]0+$", r"\1", node), node)
        if known != node:
            raise ValueError(f"{node!r} and {known!r} may be one node; spell them alike")
        if len(self._nodes) > MAX_NODES:
            raise ValueError(f"more nodes than the limit of {MAX_NODES}")

    def add_link(self, source: str, target: str, values: dict[str, float], line: int) -> None:
        self.add_node(source)
        self.add_node(target)
        if source == target:
            raise ValueError(f"node {source!r} links to itself")
        link = _make_link(values)
        if source > target:
            source, target, link = target, source, link.reversed()
        earlier, earlier_line = self._links.setdefault((source, target), (link, line))
        if earlier != link:
            raise ValueError(
                f"the link between {source!r} and {target!r} has other values "
                f"at line {earlier_line}"
            )

    def finish(self, path: Path) -> Network:
        ids = list(self._nodes.values())
        if not ids:
            raise InputError(f"{path} holds no node")
        if all(re.fullmatch(r"[+-]?[0-9]{1,100}", node) for node in ids):
            ids.sort(key=int)
        index = {node: i for i, node in enumerate(ids)}
        rows = sorted(
            (index[a], index[b], *link)
            if index[a] < index[b]
            else (index[b], index[a], *link.reversed())
            for (a, b), (link, _) in self._links.items()
        )
        lines = [",".join(["source", "target", *Link._fields])]
        lines += [f"{i}," for i in range(len(ids))]
        lines += [",".join("" if cell is None else repr(cell) for cell in row) for row in rows]
        return Network(ids, "\n".join([*lines, ""]).encode())
