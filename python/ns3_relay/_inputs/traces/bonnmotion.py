# SPDX-License-Identifier: GPL-2.0-only
"""BonnMotion's own format: a node a line, as "time x y time x y ...", or with z after "#3D"."""

from __future__ import annotations

import operator
import re
from array import array
from pathlib import Path

from ..._errors import InputError, note
from ..kinds import not_understood
from ..network import at_line, note_lines
from ..numbers import generated_number
from ..text import numbered_lines
from .waypoints import Waypoints

_MOST_TITLES = 5


def parse_bonnmotion(path: Path, text: str) -> Waypoints:
    rows: dict[int, array[float]] = {}
    titles: list[int] = []
    for number, line in numbered_lines(text):
        words = line.partition("#")[0].split()
        if words and not rows and not re.fullmatch(r"[-+]?\d+([.,]\d*)?([eE]\S+)?", words[0]):
            titles.append(number)
            if len(titles) > _MOST_TITLES:
                break
        elif words:
            with at_line(path, number):
                rows[number] = array("d", map(generated_number, words))
    if not rows:
        raise not_understood(path, text, "mobility")

    width = _choose_width(path, text, rows)
    waypoints = Waypoints(path)
    for node, (number, row) in enumerate(rows.items()):
        with at_line(path, number):
            if not _fits(row, width):
                raise ValueError(
                    f"expected BonnMotion's groups of time x y{' z' * (width - 3)}, with times "
                    "that do not fall; a table needs a header such as id,x,y"
                )
            for at in range(0, len(row), width):
                z = row[at + 3] if width == 4 else 0.0
                waypoints.add(str(node), row[at], row[at + 1], row[at + 2], z)
    note_lines(path, titles, "taken for a title")
    return waypoints


def _fits(row: array[float], width: int) -> bool:
    times = row[::width]
    return len(row) % width == 0 and all(map(operator.le, times, times[1:]))


def _choose_width(path: Path, text: str, rows: dict[int, array[float]]) -> int:
    """Returns how many numbers make a waypoint."""
    if mark := re.search(r"(?im)^[ \t]*# ?([23])D[ \t]*$", text):
        return int(mark[1]) + 1
    if all(len(row) <= 4 for row in rows.values()) and len({row[0] for row in rows.values()}) > 1:
        raise InputError(
            f"{path} looks like a table without a header; add a first line that names the "
            "columns, such as: id x y"
        )
    flat, tall = (sum(_fits(row, width) for row in rows.values()) for width in (3, 4))
    if flat == tall == len(rows):
        # BonnMotion ends every node's line at the same time, and marks three dimensions.
        flat, tall = (len({row[-width] for row in rows.values()}) == 1 for width in (3, 4))
        if flat or not tall:
            note(f"{path}: read as two-dimensional; if it has z too, add the first line #3D")
    if tall > flat == 0 or tall == len(rows) > flat:
        note(f"{path}: read as three-dimensional, as it has four numbers to a waypoint")
    return 4 if tall > flat else 3
