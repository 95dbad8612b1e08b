# SPDX-License-Identifier: GPL-2.0-only
"""Movement traces in ns-2 format, from setdest, BonnMotion and SUMO.

ns-3 skips a line that it cannot read, and needs each node's moves in order. So every line is
checked here, and ns-3 gets a sorted copy.
"""

import re
from pathlib import Path

from .._errors import InputError, note
from .network import MAX_NODES, Network, at_line
from .numbers import parse_number
from .text import read_text

_NODE = r"\$node_ ?\( ?(\d+) ?\)"
_PLACE = re.compile(_NODE + r" set ([xyz])_ (\S+)")
_MOVE = re.compile(r'\$ns_? at (\S+) ?" ?' + _NODE + r' setdest (\S+) (\S+) ([^\s"]+) ?"')
_JUMP = re.compile(r'\$ns_? at \S+ ?" ?' + _NODE + " set [xyz]_")
# setdest's hop counts are for ns-2's own statistics.
_HOP_COUNT = re.compile(r'(\$ns_? at \S+ ?" ?)?\$god_ |set god_ ')


def _number(digits: str) -> float:
    return parse_number(digits, {"," if "," in digits else "."})  # no generator groups digits


class _Trace:
    def __init__(self) -> None:
        self.first_lines: dict[int, int] = {}
        self.places: dict[tuple[int, str], float] = {}
        self.moves: list[tuple[float, int, float, float, float]] = []

    def add(self, statement: str, line: int) -> None:
        if match := _MOVE.fullmatch(statement):
            node = int(match[2])
            time, x, y, speed = map(_number, match.group(1, 3, 4, 5))
            if time < 0 or speed < 0:
                raise ValueError("a time or speed is negative")
            self.moves.append((time, node, x, y, speed))
        elif match := _PLACE.fullmatch(statement):
            node, axis, value = int(match[1]), match[2].upper(), _number(match[3])
            if self.places.setdefault((node, axis), value) != value:
                raise ValueError(f"node {node} was given another {axis}_ before")
        elif _JUMP.match(statement):
            raise ValueError("ns-3 does not follow a position set at a later time; use setdest")
        else:
            raise ValueError(f"ns-3 would skip this line: {statement[:80]!r}")
        self.first_lines.setdefault(node, line)
        if len(self.first_lines) > MAX_NODES:
            raise ValueError(f"more nodes than the limit of {MAX_NODES}")

    def finish(self, path: Path) -> Network:
        if not self.first_lines:
            raise InputError(f"{path} holds no node; expected lines like '$node_(0) set X_ 5'")
        index = {node: i for i, node in enumerate(sorted(self.first_lines))}
        lines = []
        for node, i in index.items():
            if (node, "X") not in self.places or (node, "Y") not in self.places:
                raise InputError(
                    f"{path}:{self.first_lines[node]}: node {node} lacks a starting X_ or Y_"
                )
            lines += [f"$node_({i}) set {a}_ {self.places.get((node, a), 0.0)}\n" for a in "XYZ"]
        lines += [
            f'$ns_ at {time} "$node_({index[node]}) setdest {x} {y} {speed}"\n'
            for time, node, x, y, speed in sorted(self.moves, key=lambda move: move[:2])
        ]
        return Network([str(node) for node in index], "".join(lines).encode())


def read_trace(path: Path) -> Network:
    trace = _Trace()
    for number, line in enumerate(read_text(path).split("\n"), 1):
        statement = " ".join(line.partition("#")[0].lower().split()).rstrip("; ")
        if not statement or _HOP_COUNT.match(statement):
            continue
        if not trace.first_lines and not re.search(r"\$|node_|ns_", statement):
            note(f"{path}:{number}: taken for a title")
            continue
        with at_line(path, number):
            trace.add(re.sub("[\u201c\u201d]", '"', statement), number)
    return trace.finish(path)
