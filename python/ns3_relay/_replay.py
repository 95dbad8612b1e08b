# SPDX-License-Identifier: GPL-2.0-only
"""Edits the recordings in a replay page. The C++ library writes the page itself."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ._errors import InputError, note

MAX_RUNS = 4
_FORMAT = 1
_BEFORE_RUNS = '<script type="application/json" id="runs">\n'
_MAX_BYTES = 1 << 30
# These say where output goes, and tell no two runs apart.
_OUTPUT_KEYS = ("replay", "pcap", "netanim", "dump")


class _Page(NamedTuple):
    head: str
    runs: list[dict[str, Any]]
    tail: str

    def write(self, path: Path) -> None:
        # No name may close the script element that holds it.
        runs = json.dumps(self.runs, separators=(",", ":")).replace("<", "\\u003c")
        partial = Path(f"{path}.partial")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(f"{self.head}{_BEFORE_RUNS}{runs}\n{self.tail}".encode())
            partial.replace(path)
        except OSError as error:
            if partial.is_file():
                partial.unlink()
            raise InputError(f"cannot write {path}: {error.strerror}") from None


def _read(path: Path) -> _Page:
    try:
        if path.stat().st_size > _MAX_BYTES:
            raise InputError(f"{path} is larger than the limit of {_MAX_BYTES >> 20} MB")
        text = path.read_text(encoding="utf-8-sig", errors="replace")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    head, _, rest = text.partition(_BEFORE_RUNS)
    line, _, tail = rest.partition("\n")
    try:
        runs = json.loads(line)
        formats = {run["format"] for run in runs if run["names"] and run["frames"]}
    except (ValueError, TypeError, KeyError, RecursionError):
        formats = set()
    if not formats or not tail.rstrip().endswith("</html>"):
        raise InputError(f"{path} is not a whole replay page; replay=FILE.html on a run writes one")
    if formats != {_FORMAT}:
        raise InputError(f"{path} was recorded by another version of relay; record it again")
    return _Page(head, runs, tail)


def name_nodes(
    page: str | os.PathLike[str], ids: Sequence[str] | None, scenario: Mapping[str, Any]
) -> None:
    """Gives a page the user's ids and keys. The program saw only numbered copies of the files."""
    recorded = _read(Path(page))
    (run,) = recorded.runs
    run["names"] = list(ids or run["names"])
    run["keys"] = {key: value for key, value in scenario.items() if key not in _OUTPUT_KEYS}
    run["title"] = scenario.get("protocol") or run["title"]
    recorded.write(Path(page))


def side_by_side(pages: Sequence[Path], titles: Sequence[str] | None, out: Path) -> None:
    """Writes one page that plays the runs of `pages` on one clock."""
    read = [_read(page) for page in pages]
    runs = [run for page in read for run in page.runs]
    if not 1 <= len(runs) <= MAX_RUNS:
        raise InputError(f"a page plays 1 to {MAX_RUNS} runs, not {len(runs)}")
    if titles and len(titles) != len(runs):
        raise InputError(f"give a title for each of the {len(runs)} runs, not {len(titles)}")
    for run, title in zip(runs, titles or ()):
        run["title"] = title
    if len({run.get("keys", {}).get("seed") for run in runs} - {None}) > 1:
        note("the runs have different seeds, so their nodes and traffic differ")
    read[0]._replace(runs=runs).write(out)
