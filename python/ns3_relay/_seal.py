# SPDX-License-Identifier: GPL-2.0-only
"""Stops a campaign's Python code from reading what does not count in its run's key.

This guards against stale results, not against ill will: it sees only what Python itself opens.
"""

from __future__ import annotations

import filecmp
import importlib.util
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ._inputs.user_code import is_installed

_ADVICE = "so a campaign could not tell when it changes; write its name out in the code"


def seal(mirror: str, refuse: Callable[[str], object]) -> None:
    """Each file that counts has a copy at its whole path below `mirror`."""
    written: set[str] = set()
    inside = threading.local()

    def check_open(path: str, flags: int) -> None:
        if flags & os.O_ACCMODE != os.O_RDONLY:
            written.add(path)
            return
        if path.endswith(".pyc"):
            with suppress(ValueError):
                path = importlib.util.source_from_cache(path)
        real = path.removeprefix(mirror)
        if path in written or not os.path.isfile(real) or is_installed(real):
            return
        copy = mirror + real
        if not os.path.isfile(copy):
            refuse(f"the Python code reads {real} without naming it, {_ADVICE}")
        elif path == real and not filecmp.cmp(real, copy, shallow=False):
            refuse(f"{real} has changed since the campaign began")

    def check_listing(path: str) -> None:
        # Imports list folders too, and so do searches for installed packages.
        caller = sys._getframe(2).f_globals.get("__name__", "")
        if not caller.startswith(("importlib", "_frozen_importlib")) and not is_installed(path):
            real = path.removeprefix(mirror)
            refuse(f"the Python code lists the folder {real}; for a campaign, name each file")

    def audit(event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "os.listdir", "os.scandir") or vars(inside).get("busy"):
            return
        if isinstance(arguments[0], int):
            return
        inside.busy = True
        try:
            path = os.path.abspath(os.fsdecode(arguments[0] or "."))
            if event == "open":
                check_open(path, arguments[2])
            else:
                check_listing(path)
        finally:
            inside.busy = False

    sys.addaudithook(audit)
