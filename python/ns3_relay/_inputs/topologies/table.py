# SPDX-License-Identifier: GPL-2.0-only
"""Topology tables: a header, then a link a row. People type these, so a conflict is a slip."""

from __future__ import annotations

import math
import operator
from pathlib import Path

from ..._errors import InputError
from ..kinds import LINK_COLUMNS
from ..network import Network
from ..table import Batch, Table
from .links import RANGES, Link, Links, Report


def parse_table(path: Path, text: str) -> Network:
    table = Table(path, text, LINK_COLUMNS)
    links = Links(lambda line: f"{path}:{line}")
    for batch in table.batches():
        _add_batch(path, table, batch, links)

    def same_link(source: str, target: str, reports: list[Report]) -> Link:
        first = reports[0]
        for other in reports[1:]:
            if other.link.cells() != first.link.cells():
                raise InputError(
                    f"{path}:{other.place}: the link between {source!r} and {target!r} has other "
                    f"values at line {first.place}"
                )
        return first.link

    network = links.finish(str(path), same_link)
    table.make_notes()
    return network


def _add_batch(path: Path, table: Table, batch: Batch, links: Links) -> None:
    lines, sources, targets = batch.lines, batch.cells["source"], batch.cells["target"]
    columns = [table.numbers(batch, name) for name in RANGES]
    if "" in targets:
        rows = []
        for row, (line, source, target) in enumerate(zip(lines, sources, targets)):
            links.add_node(source, line)
            if target or not all(math.isnan(column[row]) for column in columns):
                links.add_node(target, line)
                rows.append(row)
            else:
                table.remark(line, "the row has no target, so it adds a node alone")
        lines = [lines[row] for row in rows]
        sources, targets = ([ends[row] for row in rows] for ends in (sources, targets))
        columns = [[column[row] for row in rows] for column in columns]
    links.add(lines, sources, targets, columns)
    if any(loops := list(map(operator.eq, sources, targets))):
        row = loops.index(True)
        raise InputError(f"{path}:{lines[row]}: node {sources[row]!r} links to itself")
