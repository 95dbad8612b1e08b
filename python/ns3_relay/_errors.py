# SPDX-License-Identifier: GPL-2.0-only
"""What goes wrong, and how it is put to the user."""

import difflib
import logging
from collections.abc import Iterable

note = logging.getLogger("ns3_relay").warning


class InputError(ValueError):
    """A key, value or file is wrong. Nothing was run."""


class RunError(RuntimeError):
    """A run crashed, timed out or raised an exception."""


def unknown(kind: str, name: str, known: Iterable[str]) -> str:
    """Returns a message that names a mistyped word and the nearest valid one."""
    spellings = {word.lower(): word for word in known}
    nearest = difflib.get_close_matches(name.lower(), spellings, n=1, cutoff=0)
    hint = f"; did you mean {spellings[nearest[0]]!r}?" if nearest else ""
    return f"unknown {kind} {name!r}{hint}"
