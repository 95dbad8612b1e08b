# SPDX-License-Identifier: GPL-2.0-only
"""Traces that say where each node is at certain times."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterator
from pathlib import Path

from ..._errors import InputError, note
from ..network import Network, Nodes, in_order

MAX_METRES = 1e9  # the program has the same limit
_EQUATOR_RADIUS = 6_378_137
_ECCENTRICITY_SQUARED = 0.00669438

_Point = tuple[float, float, float, float]  # time, x, y, z


def check_place(*coordinates: float) -> None:
    for value in coordinates:
        if not abs(value) <= MAX_METRES:
            raise ValueError(f"a coordinate must be within {MAX_METRES:g} m of 0, not {value:g}")


def _switch(time: float, node: int, on: bool) -> str:
    return f'$ns_ at {time} "$node_({node}) switch {"ON" if on else "OFF"}"\n'


class Waypoints:
    def __init__(self, path: Path) -> None:
        self.in_degrees = False
        # SUMO lists every vehicle on the road at each of these times. Other traces have none.
        self.steps: set[float] = set()
        self._path = path
        self._nodes = Nodes()
        self._tracks: list[array[float]] = []
        self._metres = self._units = 0.0  # covered, by the stated speeds and by the coordinates

    def __len__(self) -> int:
        return len(self._tracks)

    def add(self, node: str, time: float, x: float, y: float, z: float, speed: float = 0) -> None:
        if time < 0:
            raise ValueError(f"a time must be 0 or more, not {time:g}")
        if not abs(x) + abs(y) + abs(z) <= MAX_METRES:
            check_place(x, y, z)
        index = self._nodes[node]
        if index == len(self._tracks):
            self._tracks.append(array("d"))
        track = self._tracks[index]
        if speed > 0 and track:
            self._metres += speed * abs(time - track[-4])
            self._units += math.hypot(x - track[-3], y - track[-2])
        track.extend((time, x, y, z))

    def look_like_degrees(self) -> bool | None:
        """A degree is some 100 km, so stated speeds give it away. None if nothing moves."""
        for track in self._tracks:
            if max(map(abs, track[1::4])) > 180 or max(map(abs, track[2::4])) > 90:
                return False
        return self._metres > 1000 * self._units if self._units else None

    def finish(self) -> Network:
        if not self._tracks:
            raise InputError(f"{self._path} holds no node")
        if self.in_degrees:
            self._project()
        ids = in_order(self._nodes)
        steps = {time: i for i, time in enumerate(sorted(self.steps))}
        parts = []
        for index, node in enumerate(ids):
            numbers = iter(self._tracks[self._nodes[node]])
            points = sorted(zip(numbers, numbers, numbers, numbers), key=lambda point: point[0])
            lines = []
            stays = list(_stays(points, steps))
            for earlier, stay in zip([None, *stays], stays):
                first, last = stay[0][0], stay[-1][0]
                if earlier:  # It does not cross the gap, but comes back at the new place.
                    lines.append(_waypoint(index, (first, *earlier[-1][1:])))
                lines += [_waypoint(index, point) for point in stay]
                if steps:
                    lines.append(_switch(first, index, on=True))
                if steps and steps[last] < len(steps) - 1:  # else only the recording stopped
                    lines.append(_switch(last, index, on=False))
            parts.append("".join(lines).encode())
        return Network(ids, b"".join(parts))

    def _project(self) -> None:
        """Maps degrees to metres east and north of the first position, true to scale there."""
        longitude, latitude = self._tracks[0][1:3]
        bulge = 1 - _ECCENTRICITY_SQUARED * math.sin(math.radians(latitude)) ** 2
        east = math.radians(_EQUATOR_RADIUS) * math.cos(math.radians(latitude)) / math.sqrt(bulge)
        north = math.radians(_EQUATOR_RADIUS) * (1 - _ECCENTRICITY_SQUARED) / bulge**1.5
        for track in self._tracks:
            track[1::4] = array(
                "d", (math.remainder(x - longitude, 360) * east for x in track[1::4])
            )
            track[2::4] = array("d", ((y - latitude) * north for y in track[2::4]))
        note(
            f"{self._path}: longitude and latitude are turned into metres east and north of "
            f"{longitude:g}, {latitude:g}"
        )


def _waypoint(node: int, point: _Point) -> str:
    time, x, y, z = point
    return f'$ns_ at {time} "$node_({node}) waypoint {x} {y} {z}"\n'


def _stays(points: list[_Point], steps: dict[float, int]) -> Iterator[list[_Point]]:
    """Cuts a vehicle's points where it misses a step, as when SUMO teleports it."""
    at = [steps[point[0]] for point in points] if steps else []
    gaps = [i for i in range(1, len(at)) if at[i] > at[i - 1] + 1]
    if len(gaps) == len(at) - 1:  # It is merely sampled less often than the others.
        gaps = []
    for start, end in zip([0, *gaps], [*gaps, len(points)]):
        yield points[start:end]
