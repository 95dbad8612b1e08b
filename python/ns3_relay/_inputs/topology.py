# SPDX-License-Identifier: GPL-2.0-only
"""Tells the topology formats apart by content."""

import re
from pathlib import Path

from .network import Network
from .text import read_text
from .topology_csv import parse_csv
from .topology_json import parse_json


def read_topology(path: Path) -> Network:
    text = read_text(path)
    is_json = path.suffix.lower() == ".json" or re.match(r"\s*\{", text)
    return parse_json(path, text) if is_json else parse_csv(path, text)
