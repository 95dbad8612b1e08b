# SPDX-License-Identifier: GPL-2.0-only
"""The links of a topology being read, and the plain CSV copy that the programs get."""

from __future__ import annotations

import itertools
import math
from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..._errors import InputError
from ..network import Network, Nodes, in_order

MAX_VALUE = 4e6  # the most that a HELLO can carry
RANGES = {
    "bandwidth": (0, MAX_VALUE),
    "delay": (0, MAX_VALUE),
    "quality": (0, 1),
    "quality_back": (0, 1),
    "cost": (1, MAX_VALUE),
}
_ROWS_AT_ONCE = 4096


class Link(NamedTuple):
    """What a file says of a link. NaN stands for no value."""

    bandwidth: float
    delay: float
    quality: float
    quality_back: float

    def reversed(self) -> Link:
        return Link(self.bandwidth, self.delay, self.quality_back, self.quality)

    def qualities(self) -> tuple[float, float]:
        """A quality that is given for one direction holds for both."""
        there, back = self.quality, self.quality_back
        return back if math.isnan(there) else there, there if math.isnan(back) else back

    def cells(self) -> str:
        return ",".join(map(repr, (self.bandwidth, self.delay, *self.qualities())))


class Report(NamedTuple):
    """One of several mentions of a pair of nodes. All are turned to run the same way."""

    link: Link
    turned: bool
    place: int


# Is given the two ids and their reports in the file's order, and returns the link to keep.
Merge = Callable[[str, str, list[Report]], Link]


class _Spellings(dict[float, str]):
    """Spelling a number is slow, and values repeat."""

    def __missing__(self, value: float) -> str:
        return self.setdefault(value, repr(abs(value)))


def _row_of(key: int) -> int:
    return key >> 1 & 0x7FFFFFFF


class Links:
    """Keeps links in columns of machine numbers, at 44 bytes each."""

    def __init__(self, where: Callable[[int], str]) -> None:
        self.nodes = Nodes()
        self._where = where  # turns a link's place into "file:line"
        self._ends = array("I")
        self._places = array("I")
        self._dropped: set[int] = set()  # the rows that were merged into another
        self._values = [array("d") for _ in Link._fields]

    def __len__(self) -> int:
        return len(self._places)

    def add_node(self, node: str, place: int) -> int:
        try:
            return self.nodes[node]
        except ValueError as error:
            raise InputError(f"{self._where(place)}: {error}") from None

    def add(
        self,
        places: Sequence[int],
        sources: Sequence[str],
        targets: Sequence[str],
        columns: Sequence[Sequence[float]],
    ) -> None:
        """Adds many links. The columns are those of RANGES, with NaN for no value."""
        ends = [""] * (2 * len(places))
        ends[::2], ends[1::2] = sources, targets
        try:
            self._ends.extend(map(self.nodes.__getitem__, ends))
        except ValueError:
            for i, node in enumerate(ends):
                self.add_node(node, places[i // 2])
        for (name, (least, most)), column in zip(RANGES.items(), columns):
            empty = column.count(math.nan) == len(column)  # by identity, so it is quick
            if wrong := [] if empty else [v for v in column if v < least or v > most]:
                raise InputError(
                    f"{self._where(places[column.index(wrong[0])])}: "
                    f"{name} must be from {least} to {most:.0f}, not {wrong[0]:g}"
                )
        bandwidths, delays, there, back, costs = map(list, columns)
        for i, cost in enumerate(costs):
            if cost >= 1 and math.isnan(there[i]) and math.isnan(back[i]):
                # An ETX is 1 / (quality x quality_back), and says nothing of how the two differ.
                there[i] = back[i] = 1 / math.sqrt(cost)
        for stored, column in zip(self._values, (bandwidths, delays, there, back)):
            stored.fromlist(column)
        self._places.extend(places)

    def count_unlinked(self) -> int:
        return len(self.nodes) - len(set(self._ends))

    def count_deaf(self) -> int:
        """Counts the finished links on which nothing arrives in some direction."""
        there, back = self._values[2:]
        if 0 not in there and 0 not in back:
            return 0
        return sum(
            0 in pair for row, pair in enumerate(zip(there, back)) if row not in self._dropped
        )

    def finish(self, name: str, merge: Merge) -> Network:
        if not self.nodes:
            raise InputError(f"{name} holds no node")
        ids = in_order(self.nodes)
        header = ",".join(["source", "target", *Link._fields])
        parts = ["".join([f"{header}\n", *(f"{i},\n" for i in range(len(ids)))]).encode()]
        parts += [rows.encode() for rows in self._rows(ids, merge)]
        return Network(ids, b"".join(parts))

    def _sorted_keys(self, ids: list[str]) -> list[int]:
        """A key holds the lower and the higher end (16 bits each), the row, and a bit: turned."""
        index = {node: i for i, node in enumerate(ids)}
        ends = map([index[node] for node in self.nodes].__getitem__, self._ends)
        keys = [
            (a << 16 | b) << 32 | row if a < b else (b << 16 | a) << 32 | row | 1
            for a, b, row in zip(ends, ends, range(0, 2 * len(self), 2))
        ]
        keys.sort()
        return keys

    def _rows(self, ids: list[str], merge: Merge) -> Iterator[str]:
        keys = self._sorted_keys(ids)
        at = 0
        while at < len(keys):
            last_pair = keys[min(at + _ROWS_AT_ONCE, len(keys)) - 1] >> 32
            end = bisect_left(keys, (last_pair + 1) << 32, at)
            yield self._text(self._merged(keys[at:end], ids, merge))
            at = end

    def _merged(self, keys: list[int], ids: list[str], merge: Merge) -> list[int]:
        """Returns one key a pair. Where a pair has several, the first's row takes the outcome."""
        if len({key >> 32 for key in keys}) == len(keys):
            return keys
        kept = []
        for pair, group in itertools.groupby(keys, lambda key: key >> 32):
            first, *others = group
            if others:
                reports = [*map(self._report, [first, *others])]
                link = merge(ids[pair >> 16], ids[pair & 0xFFFF], reports)
                for column, value in zip(self._values, link):
                    column[_row_of(first)] = value
                first &= ~1
                self._dropped.update(map(_row_of, others))
            kept.append(first)
        return kept

    def _text(self, keys: list[int]) -> str:
        rows = [*map(_row_of, keys)]
        spellings = _Spellings()
        bandwidths, delays, there, back = (
            [spellings[value] if value == value else "" for value in map(column.__getitem__, rows)]
            for column in self._values
        )
        return "".join(
            [
                f"{key >> 48},{key >> 32 & 0xFFFF},{bandwidth},{delay},"
                + (f"{b or a},{a or b}\n" if key & 1 else f"{a or b},{b or a}\n")
                for key, bandwidth, delay, a, b in zip(keys, bandwidths, delays, there, back)
            ]
        )

    def _report(self, key: int) -> Report:
        row, turned = _row_of(key), bool(key & 1)
        link = Link(*[column[row] for column in self._values])
        return Report(link.reversed() if turned else link, turned, self._places[row])
