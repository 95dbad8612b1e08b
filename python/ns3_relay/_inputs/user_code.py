# SPDX-License-Identifier: GPL-2.0-only
"""A user's Python class or function, as `file.py:Name`, with the files that it imports or names."""

from __future__ import annotations

import ast
import glob
import os
import re
import site
import sysconfig
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from .._errors import InputError, unknown
from .text import read_bytes


class Code(NamedTuple):
    """Paths are absolute."""

    file: Path
    name: str
    import_folders: list[Path]
    working_folder: Path | None  # if the code names a file by its path from there


def split_reference(value: str) -> tuple[str, str] | None:
    """Returns the file and the name in it, or None if `value` is an ordinary name."""
    if value.endswith(".py"):
        raise InputError(f"name the class or function too: {value}:Name")
    match = re.fullmatch(r"(.+\.py):(.*)", value)
    return (match[1], match[2]) if match else None


def is_installed(path: str | Path) -> bool:
    """Tells whether a file belongs to Python, an installed package or the system."""
    return os.path.join(os.path.realpath(path), "").startswith(_installation())


@cache
def _installation() -> tuple[str, ...]:
    folders = [
        *(sysconfig.get_path(name) for name in ("stdlib", "platstdlib", "purelib", "platlib")),
        *site.getsitepackages(),
        site.getusersitepackages(),
        str(Path(__file__).parents[1]),
        *("/dev", "/etc", "/proc", "/sys", "/usr/include", "/usr/lib", "/usr/lib64", "/usr/share"),
        *(os.path.expanduser(f"~/{name}") for name in (".cache", ".config")),
    ]
    return tuple(os.path.join(os.path.realpath(folder), "") for folder in folders)


def read_code(path: Path, name: str) -> tuple[Code, dict[str, bytes]]:
    """Also returns the files by their paths from the first one's folder.

    They are found without running the code. A campaign refuses any other that it turns out to read.
    """
    tree = _parse(path, read_bytes(path))
    if name not in re.findall(r"\w+", ast.unparse(tree)):
        defined = [n.name for n in tree.body if isinstance(n, (ast.ClassDef, ast.FunctionDef))]
        raise InputError(f"{path}: {unknown('class or function', name, defined)}")
    home, here = path.parent.resolve(), Path.cwd()
    listed = [Path(part).resolve() for part in os.getenv("PYTHONPATH", "").split(os.pathsep)]
    folders = [folder for folder in dict.fromkeys([home, here, *listed]) if folder.is_dir()]

    files: dict[Path, bytes] = {}
    uses_working_folder = False
    waiting = [home / path.name]
    while waiting:
        file = waiting.pop()
        if file in files or (files and is_installed(file)):
            continue
        files[file] = read_bytes(file)
        if file.suffix != ".py":
            continue
        try:
            tree = _parse(file, files[file])
        except InputError:  # it may never be imported, and if it is, Python says what is wrong
            continue
        patterns = set(_file_patterns(tree))
        from_here = _matches(patterns, [here])
        looks_up = re.search(rb"parent\.parent|parents\[", files[file])
        named = from_here + _matches(patterns, list(file.parents)[: 3 if looks_up else 1])
        uses_working_folder |= any(found.is_file() for found in from_here)
        waiting += [found for found in named if found.is_file()]
        roots = [file.parent, *folders]
        if b"sys.path" in files[file]:
            roots += [*list(file.parents)[1:3], *(found for found in named if found.is_dir())]
        for module in _modules(tree):
            waiting += (source for root in roots for source in _sources(root, module))
    code = Code(home / path.name, name, folders, here if uses_working_folder else None)
    return code, {os.path.relpath(file, home): content for file, content in files.items()}


def _parse(file: Path, source: bytes) -> ast.Module:
    try:
        return ast.parse(source)
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        line = getattr(error, "lineno", None) or 1
        raise InputError(f"{file}:{line}: {(*error.args, 'nested too deeply')[0]}") from None


def _modules(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and "import" in ast.unparse(node.func):
            yield from (str(a.value) for a in node.args[:1] if isinstance(a, ast.Constant))


def _sources(root: Path, module: str) -> Iterator[Path]:
    """A package counts whole. Of a folder that is none, only the named module does."""
    for part in module.split("."):
        root /= part
        if not part.isidentifier():
            return
        if os.path.isfile(f"{root}.py"):
            yield Path(f"{root}.py")
        if os.path.isfile(root / "__init__.py") and not is_installed(root):
            yield from root.rglob("*.py")


def _file_patterns(tree: ast.AST) -> Iterator[str]:
    """Any text may name a file, and f"table{n}.csv" names all of that form."""
    skipped: set[ast.AST] = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and re.match(
            r"open\(.*, '[wax]b?'[,)]|.*\.write_(text|bytes)\(", ast.unparse(node)
        ):
            skipped.update(ast.walk(node))  # what the code writes is no input
        if node in skipped:
            continue
        if isinstance(node, ast.JoinedStr):
            skipped.update(node.values)
            pattern = "".join(
                glob.escape(str(part.value)) if isinstance(part, ast.Constant) else "*"
                for part in node.values
            )
            if re.fullmatch(r"[^\0]*\.\w+", pattern):
                yield pattern.removeprefix("*/")
        elif (
            isinstance(node, ast.Constant)
            and isinstance(node.value, str)
            and re.fullmatch("[^\0\n\ud800-\udfff]{1,1000}", node.value)
        ):
            yield glob.escape(node.value)


def _matches(patterns: set[str], folders: list[Path]) -> list[Path]:
    """Looks in the folders, and in those below that the patterns name, as in "data" / "a.csv"."""

    def within(bases: list[Path]) -> list[Path]:
        return [
            Path(os.path.normpath(found))
            for base in bases
            for pattern in patterns
            for found in glob.glob(os.path.join(glob.escape(str(base)), pattern))
        ]

    first = within(folders)
    return first + within([found for found in first if found.is_dir() and found != found.parent])
