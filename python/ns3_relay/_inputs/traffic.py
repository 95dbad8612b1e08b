# SPDX-License-Identifier: GPL-2.0-only
"""Traffic files: a table of flows, or the output of ns-2's cbrgen."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from pathlib import Path

from .._errors import InputError
from .cbrgen import Cbrgen, is_cbrgen
from .flows import Flow
from .kinds import refuse_other_kind
from .network import at_line
from .table import Batch, Columns, Table
from .text import read_text

MAX_FLOWS = 100_000

_NUMBERS = ("start", "stop", "packet_size", "packet_rate")
_COLUMNS = Columns(
    ids=("source", "target"),
    numbers=(*_NUMBERS, "transport"),
    needed=(("source", "target"),),
    synonyms={
        **dict.fromkeys(("from", "src"), "source"),
        **dict.fromkeys(("to", "dst", "destination"), "target"),
        **dict.fromkeys(("start_s", "start_time", "begin"), "start"),
        **dict.fromkeys(("stop_s", "stop_time", "end"), "stop"),
        "size": "packet_size",
        "protocol": "transport",
    },
)


def read_traffic(path: Path, index_of: Callable[[str], int]) -> bytes:
    """Returns the flows as plain CSV that names nodes by index."""
    text = read_text(path)
    if not text.strip():
        raise InputError(f"{path} is empty")
    reader: Cbrgen | Table
    if is_cbrgen(text):
        reader = Cbrgen(path, text)
        flows = reader.flows()
    else:
        refuse_other_kind(path, text, "traffic")
        reader = Table(path, text, _COLUMNS)
        flows = _table_flows(reader)

    rows = []
    for line, flow in flows:
        with at_line(path, line):
            rows.append(flow.plain_row(index_of))
        if len(rows) > MAX_FLOWS:
            raise InputError(f"{path} has more flows than the limit of {MAX_FLOWS}")
    if not rows:
        raise InputError(f"{path} holds no flow")
    reader.make_notes()
    return "\n".join([",".join(Flow._fields), *rows, ""]).encode()


def _table_flows(table: Table) -> Iterator[tuple[int, Flow]]:
    for batch in table.batches():
        blanks = [""] * len(batch.lines)
        rates = batch.cells.get("packet_rate", blanks)
        finite = ["" if rate.lower() == "max" else rate for rate in rates]
        numeric = Batch(batch.lines, {**batch.cells, "packet_rate": finite})
        columns = [table.numbers(numeric, name) for name in _NUMBERS]
        transports = batch.cells.get("transport", blanks)
        for row, line in enumerate(batch.lines):
            start, stop, size, rate = (None if math.isnan(c[row]) else c[row] for c in columns)
            if rates[row] != finite[row]:
                rate = math.inf
            source, target = batch.cells["source"][row], batch.cells["target"][row]
            yield (
                line,
                Flow(source, target, start, stop, size, rate, transports[row].lower() or None),
            )
