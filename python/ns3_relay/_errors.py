# SPDX-License-Identifier: GPL-2.0-only
"""What goes wrong, and how it is put to the user."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

note = logging.getLogger("ns3_relay").warning

_CHOICES_LISTED = 12


class InputError(ValueError):
    """A key, value or file is wrong. Nothing was run."""


class RunError(RuntimeError):
    """A run crashed, timed out or raised an exception."""


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """Returns a message that names a wrong word, and the valid one that it is a slip for."""
    words = list(dict.fromkeys(known))
    allowed = max(1, min(len(name) // 3, 4))
    slips = {
        word: _slips(name.lower(), word.lower())
        for word in words
        if abs(len(word) - len(name)) <= allowed
    }
    if slips and min(slips.values()) <= allowed:
        hint = f"; did you mean {min(slips, key=slips.__getitem__)!r}?"
    else:
        hint = f"; choose from {', '.join(words)}" if 0 < len(words) <= _CHOICES_LISTED else ""
    return f"unknown {kind} {name!r}{hint}"


def _slips(typed: str, meant: str) -> int:
    """Counts the letters that are added, missing, wrong, or swapped with the next."""
    rows = [list(range(len(meant) + 1))]
    for i, letter in enumerate(typed, 1):
        row = [i]
        for j, other in enumerate(meant, 1):
            row.append(min(row[-1] + 1, rows[-1][j] + 1, rows[-1][j - 1] + (letter != other)))
            if i > 1 and j > 1 and (typed[i - 2], letter) == (other, meant[j - 2]):
                row[-1] = min(row[-1], rows[-2][j - 2] + 1)
        rows = [rows[-1], row]
    return rows[-1][-1]


def as_path(value: object, name: str) -> Path:
    """Checks an argument that names a file or folder."""
    text = os.fspath(value) if isinstance(value, (str, os.PathLike)) else None
    if not isinstance(text, str) or not text or "\0" in text:
        raise InputError(f"{name} must be a path, not {value!r:.60}")
    return Path(text)


class WriteError(OSError):
    def __str__(self) -> str:
        return f"cannot write {self.filename}: {self.strerror}"


@contextmanager
def writing(path: str | Path) -> Iterator[None]:
    """Names the path in an error. That of a full disk has none."""
    try:
        yield
    except OSError as error:
        raise WriteError(error.errno, error.strerror or str(error), str(path)) from None
