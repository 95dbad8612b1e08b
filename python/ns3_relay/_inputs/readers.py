# SPDX-License-Identifier: GPL-2.0-only
"""Which keys name input files, and what reads each."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from .._errors import unknown
from .failures import read_failures
from .topology import read_topology
from .trace import read_trace
from .traces import activity
from .traffic import read_traffic


class Reader(NamedTuple):
    """`read(path, **options)` gives a Network. With `names_nodes`, `read(path, index_of)` gives
    the bytes of a copy that names nodes by index."""

    read: Callable[..., Any]
    options: tuple[str, ...] = ()  # other keys that change the reading; passed if they are given
    words: tuple[str, ...] = ()  # values that name no file
    names_nodes: bool = False
    or_number: bool = False  # a value that is a number names no file


# Networks come first, as the other files refer to their nodes.
READERS = {
    "topology": Reader(read_topology, options=("links",)),
    "mobility": Reader(read_trace),
    "presence": Reader(activity.read_activity, words=activity.WORDS, names_nodes=True),
    "traffic": Reader(read_traffic, names_nodes=True),
    "failures": Reader(read_failures, names_nodes=True, or_number=True),
}


class NodeFinder:
    """Turns a user's id into an index. Nodes that come from no file are numbered from 0."""

    def __init__(self, ids: Sequence[str] | None) -> None:
        self.ids = ids
        self._indices = {name: index for index, name in enumerate(ids or ())}

    def __call__(self, name: str) -> int:
        if name in self._indices:
            return self._indices[name]
        if self.ids is not None:
            raise ValueError(unknown("node", name, self.ids))
        if not re.fullmatch(r"[0-9]{1,9}", name):
            raise ValueError(f"nodes placed at random are numbered from 0, and none is {name!r}")
        return int(name)
