# SPDX-License-Identifier: GPL-2.0-only
"""Hands a movement trace to the reader of its format.

The program gets ns-2 statements whatever the format, with nodes numbered from 0. It knows one more
than ns-2 does: "waypoint x y z" is where a node is at that time, having come in a straight line.
"""

from __future__ import annotations

import re
from pathlib import Path

from . import kinds
from .network import Network
from .text import read_text
from .traces.bonnmotion import parse_bonnmotion
from .traces.fcd import parse_fcd
from .traces.ns2 import parse_ns2
from .traces.table import parse_table

# An ns-2 trace may be taken for one of these, if its title or comments are long or odd enough.
_UNSURE = (
    None,
    kinds.EDGE_LIST,
    kinds.SCENARIO,
    kinds.BONNMOTION,
    kinds.POSITION_TABLE,
    kinds.LINK_TABLE,
)


def read_trace(path: Path) -> Network:
    text = read_text(path)
    kind = kinds.kind_of(path, text)
    if kind == kinds.NS2 or (kind in _UNSURE and re.search(r"(?im)^[^#\n$]{0,9}\$node_", text)):
        return parse_ns2(path, text)
    if kind == kinds.FCD:
        return parse_fcd(path, text).finish()
    if kind == kinds.POSITION_TABLE:
        return parse_table(path, text).finish()
    if kind is None or kind == kinds.BONNMOTION:
        return parse_bonnmotion(path, text).finish()
    raise kinds.wrong_kind(path, kind, "mobility")
