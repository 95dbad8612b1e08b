# SPDX-License-Identifier: GPL-2.0-only
"""Plain edge lists: two ids a line, and perhaps a weight or the values that NetworkX writes.

NetworkX's own reader drops a short line, and cuts an id at a #, without a word.
"""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from ..._errors import InputError
from ..kinds import not_understood, suffix_of
from ..network import counted
from ..text import numbered_lines, plain_name
from .survey import FIELDS, Survey, medium_of, values_of

_MOST_TITLES = 5
_WEIGHT = re.compile(r"[-+]?[\d.,]+([eE][-+]?\d+)?")
_HASH_ID = re.compile(r"(?m)^[ \t]*[^\s#]\S*[ \t]+(#[^\s#]\S*)")

_Row = tuple[int, list[str]]  # a line's number; two ids, and the rest if there is any


def parse_edge_list(path: Path, text: str, survey: Survey) -> None:
    first = _first_link(path, text, survey)
    weighted = False
    for number, cells in _rows(text):
        if number < first:
            continue
        if not _is_link(cells):
            shown = " ".join(cells)[:60]
            raise survey.fail(number, f"expected two ids and at most a weight, not {shown!r}")
        if len(cells) == 2 or cells[2] == "{}" or not cells[2].startswith("{"):
            weighted |= cells[2:] not in ([], ["{}"])
            survey.add_link(cells[0], cells[1], number)
            continue
        try:
            fields = {plain_name(key): value for key, value in ast.literal_eval(cells[2]).items()}
        except (ValueError, SyntaxError, TypeError, AttributeError, RecursionError, MemoryError):
            raise survey.fail(number, "expected values such as {'bandwidth': 5.5}") from None
        weighted |= FIELDS.keys().isdisjoint(fields) and "weight" in fields
        try:
            values = values_of(fields)
        except (ValueError, TypeError) as error:
            raise survey.fail(number, error) from None
        survey.add_link(cells[0], cells[1], number, values, medium_of(fields))
    if weighted:
        survey.remarks.append(
            "weights are not used; name them in a first line such as: source target bandwidth"
        )


def _rows(text: str) -> Iterator[_Row]:
    hash_ids = set(_HASH_ID.findall(text)) if "#" in text else set()
    for number, line in numbered_lines(text):
        cells = line.split(None, 2)
        if not cells or (cells[0][0] in "#%" and cells[0] not in hash_ids):
            continue
        if len(cells) == 1 or cells[0][-1] in ",;":
            cells = [cell.strip() for cell in re.split("[,;]", line.strip(",; \t"), maxsplit=2)]
        elif len(cells) == 3 and (tabbed := re.fullmatch(r"([^\t]+)\t([^\t]+)", line.strip())):
            cells = cells if cells[2][0] in "#{" else [tabbed[1].strip(), tabbed[2].strip()]
        if len(cells) == 3:
            cells[2] = re.split(r"(?:^|\s)#", cells[2])[0].strip()
            cells = cells if cells[2] else cells[:2]
        if '"' in line:
            cells[:2] = [re.sub(r'^"(.*)"$', r"\1", cell) for cell in cells[:2]]
        if any(cells):
            yield number, cells


def _is_link(cells: list[str]) -> bool:
    if len(cells) < 2 or cells[1] == "#":
        return False
    return len(cells) == 2 or cells[2].startswith("{") or bool(_WEIGHT.fullmatch(cells[2]))


def _first_link(path: Path, text: str, survey: Survey) -> int:
    """Returns the line at which the links start, after any title or header."""
    head = [row for row, _ in zip(_rows(text), range(200))]
    titles = next((i for i, (_, cells) in enumerate(head) if _is_link(cells)), len(head))
    links = head[titles:]
    if titles > _MOST_TITLES or sum(_is_link(cells) for _, cells in links) <= len(links) / 2:
        raise not_understood(path, text, "topology")
    number, cells = links[0]
    line = next(line for n, line in numbered_lines(text) if n == number)
    if {"source", "target"} & {*map(str.lower, cells)} or (
        suffix_of(path) == ".csv" and re.search("[,;]", line.partition("{")[0])
    ):
        raise InputError(
            f"{path}:{number}: expected a header with source and target, not {line[:60]!r}"
        )
    later = {node for _, others in links[1:] for node in others[:2]}
    if later and later.isdisjoint(cells[:2]) and not any(map(str.isdigit, cells[:2])):
        if all(map(str.isdigit, later)):
            titles, number = titles + 1, links[1][0]
        else:
            survey.remarks.append(f"line {number} is read as a link; put # before it if it is none")
    if titles:
        survey.remarks.append(f"took {counted(titles, 'line')} at the top for a title")
    return number
