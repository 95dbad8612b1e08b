# SPDX-License-Identifier: GPL-2.0-only
"""A campaign's progress, on standard error."""

from __future__ import annotations

import sys
from typing import NoReturn

from tqdm import tqdm


def progress_bar(runs: int, shown: bool, title: str | None = None) -> tqdm[NoReturn]:
    pause = 0.2 if sys.stderr.isatty() else 5  # a log keeps every line
    return tqdm(
        desc=title, total=runs, unit="run", disable=not shown, smoothing=0, mininterval=pause
    )
