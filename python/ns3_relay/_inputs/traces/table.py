# SPDX-License-Identifier: GPL-2.0-only
"""Tables of positions: a node a row, or with a column of times, a waypoint a row."""

from __future__ import annotations

import math
import struct
from pathlib import Path

from ..._errors import InputError
from ..kinds import POSITION_COLUMNS
from ..table import Table
from .waypoints import Waypoints


def parse_table(path: Path, text: str) -> Waypoints:
    table = Table(path, text, POSITION_COLUMNS)
    timed = "time" in table.places
    if timed and "id" not in table.places:
        raise InputError(f"{path}: a table with times needs a column id that names the node")
    waypoints = Waypoints(path)
    waypoints.in_degrees = not {"x", "y"} <= set(table.places)
    axes = ("longitude", "latitude") if waypoints.in_degrees else ("x", "y")
    by_sumo = "timestep_time" in text[: 2**12]  # FCD, as its xml2csv.py writes it
    seen: dict[str, dict[float, bytes]] = {}
    for batch in table.batches():
        count = len(batch.lines)
        ids = batch.cells.get("id") or [str(len(waypoints) + i) for i in range(count)]
        times = table.numbers(batch, "time") if timed else [0.0] * count
        heights = table.numbers(batch, "z") if "z" in table.places else [0.0] * count
        columns = (table.numbers(batch, name) for name in (*axes, "vehicle_speed"))
        for line, node, time, z, x, y, speed in zip(batch.lines, ids, times, heights, *columns):
            if by_sumo and not math.isnan(time):
                waypoints.steps.add(time)
                if not node:  # an empty road, or a person
                    continue
            try:
                if math.isnan(time + x + y + z):
                    given = dict(zip(("time", *axes, "z"), (time, x, y, z)))
                    raise ValueError(f"{next(n for n in given if math.isnan(given[n]))} is missing")
                if waypoints.in_degrees and (abs(x) > 180 or abs(y) > 90):
                    raise ValueError("longitude must be within 180 degrees, and latitude within 90")
                place = struct.pack("3d", x, y, z)
                if seen.setdefault(node, {}).setdefault(time, place) != place:
                    when = f"at {time:g} s" if timed else "before; moving needs a column time"
                    raise ValueError(f"node {node!r} was given another position {when}")
                waypoints.add(node, time, x, y, z, speed)
            except ValueError as error:
                raise InputError(f"{path}:{line}: {error}") from None
    waypoints.in_degrees |= by_sumo and bool(waypoints.look_like_degrees())
    table.make_notes()
    return waypoints
