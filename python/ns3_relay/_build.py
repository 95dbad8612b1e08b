# SPDX-License-Identifier: GPL-2.0-only
"""Compiles a user's C++ script against this package and the ns-3 of its environment."""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path

from ._errors import InputError, writing
from ._program import PACKAGE

_SOURCE_SUFFIXES = (".cc", ".cpp", ".cxx", ".c++", ".C")
# As the wheel was built: its headers need C++20, and their inline functions must mean the same.
_COMPILE_FLAGS = ("-std=c++20", "-O2", "-DNS3_LOG_ENABLE", "-DNS3_ASSERT_ENABLE", "-pthread")
# The wheel's libraries need others that lie beside them, and some name GTK without calling it.
_LINK_FLAGS = "-Wl,--disable-new-dtags,--as-needed,--allow-shlib-undefined"


def build(source: Path, output: Path | None = None, flags: Sequence[str] = ()) -> Path:
    """Returns the program, which by default has the script's name and lies in this folder."""
    program = Path(os.path.abspath(output or source.stem))
    if not source.is_file():
        raise InputError(f"cannot read {source}: there is no such file")
    if source.suffix not in _SOURCE_SUFFIXES:
        raise InputError(f"{source} is not a C++ script; its name should end in .cc")
    if program.is_dir() or program.suffix in (*_SOURCE_SUFFIXES, ".h"):
        raise InputError(f"{program} cannot become the program; choose another name with -o")
    command = [*_compiler(), *_COMPILE_FLAGS, os.path.abspath(source), *flags, *_module_flags()]

    with writing(program):
        program.parent.mkdir(parents=True, exist_ok=True)
        # A build that fails must leave the last program as it was.
        with tempfile.TemporaryDirectory(dir=program.parent, prefix=".build-") as folder:
            built = Path(folder, program.name)
            if subprocess.call([*command, "-o", built], stdout=sys.__stderr__) != 0:
                raise InputError(f"{source} does not compile; the compiler says why above")
            built.replace(program)
    return program


def _compiler() -> list[str]:
    command = shlex.split(os.environ.get("CXX", "")) or ["c++"]
    if not shutil.which(command[0]):
        raise InputError(f"there is no compiler {command[0]!r}; install g++, or name one in CXX")
    return command


def _module_flags() -> list[str]:
    try:
        ns3 = Path(str(distribution("ns3").locate_file("ns3")))
    except PackageNotFoundError:
        raise InputError("building needs the ns3 wheel; in an ns-3 tree, use scratch/") from None
    libraries = [PACKAGE / "librelay.so", *sorted(ns3.glob("lib*/libns3*.so"))]
    flags = ["-I", str(PACKAGE / "include"), "-isystem", str(ns3 / "include"), _LINK_FLAGS]
    for folder in dict.fromkeys(library.parent for library in libraries):
        flags += ["-Xlinker", f"-rpath={folder}"]  # -Wl would split a path at its commas
    return [*flags, *map(str, libraries)]
