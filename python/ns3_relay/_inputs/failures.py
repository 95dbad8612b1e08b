# SPDX-License-Identifier: GPL-2.0-only
"""Failure files: a table of when nodes go down and come up again."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path

from .network import at_line
from .table import Batch, Columns, Table
from .text import read_text

_LATEST_SECONDS = 1e9
_NEVER = {"never", "inf", "infinity"}
_COLUMNS = Columns(
    ids=("node",),
    numbers=("down", "up"),
    needed=(("node", "down"),),
    synonyms={"id": "node", "node_id": "node", "down_s": "down", "up_s": "up"},
)


def read_failures(path: Path, index_of: Callable[[str], int]) -> bytes:
    """Returns the outages as plain CSV that names nodes by index."""
    table = Table(path, read_text(path), _COLUMNS)
    rows = ["node,down,up"]
    for batch in table.batches():
        ends = batch.cells.get("up", [""] * len(batch.lines))
        finite = Batch(batch.lines, {"up": ["" if up.lower() in _NEVER else up for up in ends]})
        downs, ups = table.numbers(batch, "down"), table.numbers(finite, "up")
        for line, node, down, up in zip(batch.lines, batch.cells["node"], downs, ups):
            with at_line(path, line):
                rows.append(f"{index_of(node)},{_plain_times(down, up)}")
    table.make_notes()
    return "\n".join([*rows, ""]).encode()


def _plain_times(down: float, up: float) -> str:
    if math.isnan(down):
        raise ValueError("down is missing; 0 makes a node absent from the start")
    if down < 0 or down > _LATEST_SECONDS or up > _LATEST_SECONDS:
        raise ValueError(f"times must be from 0 to {_LATEST_SECONDS:g} s")
    if up <= down:
        raise ValueError(f"up ({up:g}) must be later than down ({down:g}), or empty for never")
    return f"{down!r},{'' if math.isnan(up) else repr(up)}"
