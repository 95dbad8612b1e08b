# SPDX-License-Identifier: GPL-2.0-only
"""Topology tables: a header, then a link a row."""

from __future__ import annotations

import csv
import difflib
import re
from pathlib import Path

from .._errors import InputError, note, unknown
from .network import Network, TopologyBuilder, at_line
from .numbers import UNITS, parse_number, shown_decimal_mark, split_unit, unit_factor
from .text import plain_name

_VALUES = ["bandwidth", "delay", "quality", "quality_back", "cost"]
_COLUMNS = ["source", "target", *_VALUES]
_SYNONYMS = {"from": "source", "src": "source", "to": "target", "dst": "target", "etx": "cost"}
_NO_VALUE = {"", "-", "na", "n/a", "#n/a", "nan", "null", "none"}
_HEADER_WITHIN_LINES = 200


def parse_csv(path: Path, text: str) -> Network:
    lines = text.split("\n")
    start, delimiter = _find_header(path, lines)
    header = _cells(lines[start].lstrip("# "), delimiter)
    with at_line(path, start + 1):
        names, factors = _read_header(path, header)

    rows = []
    for number, line in enumerate(lines[start + 1 :], start + 2):
        with at_line(path, number):
            cells = [] if line.lstrip('" \t').startswith("#") else _cells(line, delimiter)
            if not any(cells) or cells == header:
                continue
            if len(cells) < 2 or any(cells[len(names) :]):
                raise ValueError(f"the header has {len(names)} cells and this row {len(cells)}")
            rows.append((number, dict(zip(names, cells))))

    marks = {shown_decimal_mark(split_unit(row.get(n, ""))[0]) for _, row in rows for n in _VALUES}
    builder = TopologyBuilder()
    for number, row in rows:
        with at_line(path, number):
            source, target = row.get("source", ""), row.get("target", "")
            values = _values(row, factors, marks - {""})
            if target or values:
                builder.add_link(source, target, values, number)
            else:
                builder.add_node(source)
                note(f"{path}:{number}: the row has no target, so it adds node {source!r} alone")
    return builder.finish(path)


def _cells(line: str, delimiter: str) -> list[str]:
    uncommented = re.sub(r'\s#\s[^"]*$', "", line).strip(" ")
    if len(uncommented.split('"')) % 2 == 0:
        raise ValueError("a quotation mark is not closed")
    try:
        cells = next(csv.reader([uncommented], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise ValueError(str(error)) from None
    return [cell.strip() for cell in cells]


def _column(cell: str) -> tuple[str, str]:
    """Returns the name and unit of a header such as "Delay (ms)" or "delay_ms"."""
    match = re.fullmatch(r"(.*?)\s*[(\[](.*)[)\]]", cell) or re.fullmatch(
        r"(?i)(bandwidth|delay)[\s_]+(\S+)", cell
    )
    name = plain_name(match[1] if match else cell)
    return _SYNONYMS.get(name, name), match[2].strip() if match else ""


def _find_header(path: Path, lines: list[str]) -> tuple[int, str]:
    # A header behind a comment sign, as NumPy writes it, counts only if there is no other.
    for commented in (False, True):
        for index, line in enumerate(lines[:_HEADER_WITHIN_LINES]):
            for delimiter in ",;\t| " if line.startswith("#") == commented else "":
                try:
                    names = {_column(cell)[0] for cell in _cells(line.lstrip("# "), delimiter)}
                except ValueError:
                    continue
                # Spaces also separate the words of a title.
                if {"source", "target"} <= names and (delimiter != " " or names <= {*_COLUMNS}):
                    return index, delimiter
    first = next(((n, line) for n, line in enumerate(lines, 1) if line.strip()), None)
    if first is None:
        raise InputError(f"{path} is empty")
    raise InputError(
        f"{path}:{first[0]}: expected a header with source and target, not {first[1][:60]!r}"
    )


def _read_header(path: Path, header: list[str]) -> tuple[list[str], dict[str, float]]:
    names: list[str] = []
    factors = {}
    for cell in header:
        name, unit = _column(cell)
        if name in _COLUMNS and name in names:
            raise ValueError(f"two columns give {name}")
        if name not in _COLUMNS and difflib.get_close_matches(name, _COLUMNS, cutoff=0.8):
            raise ValueError(unknown("column", cell, _COLUMNS))
        if name and name not in _COLUMNS:
            note(f"{path}: column {cell!r} is not used")
        if unit and name in UNITS:
            factors[name] = unit_factor(name, unit)
        names.append(name)
    return names, factors


def _values(row: dict[str, str], factors: dict[str, float], marks: set[str]) -> dict[str, float]:
    values = {}
    for name in _VALUES:
        if row.get(name, "").lower() not in _NO_VALUE:
            digits, unit = split_unit(row[name])
            factor = unit_factor(name, unit) if unit else factors.get(name, 1)
            # Rounded, so that 9000 kb/s is exactly 9 Mb/s.
            values[name] = float(f"{parse_number(digits, marks) * factor:.15g}")
    return values
