# SPDX-License-Identifier: GPL-2.0-only
"""One call of a C++ program, with all that it needs, so that it can run on any machine."""

from __future__ import annotations

import hashlib
import json
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._inputs.settings import Setting
from ._inputs.topology import read_topology
from ._inputs.trace import read_trace
from ._inputs.user_code import read_code, split_reference

SCENARIO_PROGRAM = "relay-scenario"
GRAPH_PROGRAM = "relay-graph"

_READERS = {"topology": read_topology, "mobility": read_trace}
CLASS_KEYS = ("selector", "flooding_selector", "advertised_selector", "metric")

Result = dict[str, Any]


@dataclass(frozen=True)
class Attachment:
    """What a key's value refers to: a network, or a Python class."""

    path: Path
    files: dict[str, bytes]
    ids: list[str] | None = None
    class_name: str | None = None

    @cached_property
    def digest(self) -> str:
        """Depends on content alone, so that moving or renaming a file repeats no run."""
        files = sorted(
            ("" if name == self.path.name else name, hashlib.sha256(content).hexdigest())
            for name, content in self.files.items()
        )
        return hashlib.sha256(json.dumps([files, self.ids, self.class_name]).encode()).hexdigest()

    def reference(self, folder: Path) -> str:
        """Returns the value that names this attachment, once it lies in `folder`."""
        return str(folder / self.path.name) + (f":{self.class_name}" if self.class_name else "")


def attach(key: str, value: str, setting: Setting) -> Attachment | None:
    """Reads and checks the file that a value names, if it names one."""
    if key in _READERS and value:
        path = setting.locate(value)
        network = _READERS[key](path)
        return Attachment(path, {path.name: network.plain}, ids=network.ids)
    if key in CLASS_KEYS and (reference := split_reference(value)):
        path = setting.locate(reference[0])
        return Attachment(path, read_code(path, reference[1]), class_name=reference[1])
    return None


@dataclass(frozen=True)
class Job:
    program: str  # one of the two names above, or the path of the user's own
    keys: dict[str, str]
    attachments: dict[str, Attachment] = field(default_factory=dict)  # by key

    def __post_init__(self) -> None:
        if self.needs_python and self.program not in (SCENARIO_PROGRAM, GRAPH_PROGRAM):
            raise InputError("a Python class runs in the package's own build, not with --program")

    @property
    def needs_python(self) -> bool:
        return any(attachment.class_name for attachment in self.attachments.values())

    @property
    def ids(self) -> list[str] | None:
        """The user's names for the nodes, if they came from a file."""
        return next((a.ids for a in self.attachments.values() if a.ids), None)

    def with_keys(self, **keys: str) -> Job:
        return replace(self, keys={**self.keys, **keys})
