# SPDX-License-Identifier: GPL-2.0-only
"""A flow as a traffic file gives it, whatever the file's format."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

LAST_SECOND = 1e6
_LIMITS = {
    "start": (0, LAST_SECOND),
    "stop": (0, LAST_SECOND),
    "packet_size": (1, 65507),
    "packet_rate": (0.0001, 1e6),
}


class Flow(NamedTuple):
    """What is None is left to the scenario's keys."""

    source: str
    target: str
    start: float | None = None
    stop: float | None = None
    packet_size: float | None = None
    packet_rate: float | None = None  # infinite for as much as TCP takes
    transport: str | None = None

    def plain_row(self, index_of: Callable[[str], int]) -> str:
        """Returns the row that the programs read. What is wrong raises a ValueError."""
        self._check()
        ends = [index_of(self.source), index_of(self.target)]
        if ends[0] == ends[1]:
            raise ValueError(f"node {self.source!r} sends to itself")
        numbers = [self.start, self.stop, self.packet_size, self.packet_rate]
        cells = ["" if n is None else "max" if n == math.inf else f"{n:.15g}" for n in numbers]
        return ",".join([*map(str, ends), *cells, self.transport or ""])

    def _check(self) -> None:
        if not self.source or not self.target:
            raise ValueError("a flow needs a source and a target")
        if self.transport not in (None, "udp", "tcp"):
            raise ValueError(f"transport must be udp or tcp, not {self.transport!r}")
        saturates = self.packet_rate == math.inf
        if saturates and self.transport == "udp":
            raise ValueError("a packet_rate of max needs the transport tcp")
        for name, (least, most) in _LIMITS.items():
            value = getattr(self, name)
            if value is None or (saturates and name == "packet_rate"):
                continue
            if not least <= value <= most:
                raise ValueError(f"{name} must be from {least:g} to {most:.0f}, not {value:g}")
        if self.packet_size is not None and self.packet_size % 1:
            raise ValueError(f"packet_size must be a whole number, not {self.packet_size:g}")
        if self.start is not None and self.stop is not None and self.stop <= self.start:
            raise ValueError(f"stop ({self.stop:g}) must be after start ({self.start:g})")
