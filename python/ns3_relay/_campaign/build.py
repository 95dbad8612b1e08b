# SPDX-License-Identifier: GPL-2.0-only
"""Tells one build of the scenario program from another."""

from __future__ import annotations

import hashlib
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path
from typing import NamedTuple

from .._program import locate

_OURS_OR_NS3 = re.compile(r"lib(ns3|relay)")


class Build(NamedTuple):
    digest: str
    ns3_version: str


def identify(program: str) -> Build:
    """Hashes the program with the libraries that hold relay and ns-3."""
    path = locate(program)
    files = [path, *_libraries(path, path.stat().st_mtime_ns)]
    digests = [_digest(file, file.stat().st_mtime_ns, file.stat().st_size) for file in files]
    # Libraries are named libns3.44-core.so, or libns3-core.so.37 by distributions.
    version = re.search(
        r"libns3(?:\.([\d.]+)|-(dev))-core|libns3-core\.so\.(\d+)", " ".join(f.name for f in files)
    )
    name = "unknown" if not version else "3-dev" if version[2] else f"3.{version[1] or version[3]}"
    return Build(hashlib.sha256(b"".join(digests)).hexdigest(), name)


@cache
def _libraries(program: Path, _modified: int) -> list[Path]:
    if shutil.which("ldd"):
        listing = subprocess.run(["ldd", program], capture_output=True, text=True).stdout
        if missing := re.search(r"(\S+) => not found", listing):
            raise FileNotFoundError(f"{program} needs {missing[1]}, which cannot be found")
        found = [Path(path) for path in re.findall(r"=> (.+) \(0x", listing)]
    else:
        folders = [program.parent, *(parent / "lib" for parent in program.parents[:4])]
        found = [path for folder in folders for path in folder.glob("lib*") if path.is_file()]
    return sorted((path for path in found if _OURS_OR_NS3.match(path.name)), key=lambda p: p.name)


@cache
def _digest(file: Path, _modified: int, _size: int) -> bytes:
    digest = hashlib.sha256()
    with file.open("rb") as stream:
        while block := stream.read(1 << 20):
            digest.update(block)
    return digest.digest()
