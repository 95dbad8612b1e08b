# SPDX-License-Identifier: GPL-2.0-only
"""A user's Python class, as `file.py:Class`, with the files beside it that it imports."""

from __future__ import annotations

import ast
import re
from collections.abc import Iterator
from pathlib import Path

from .._errors import InputError, unknown
from .text import read_bytes


def split_reference(value: str) -> tuple[str, str] | None:
    """Returns the file and the class, or None if `value` is an ordinary name."""
    if value.endswith(".py"):
        raise InputError(f"name the class too: {value}:ClassName")
    match = re.fullmatch(r"(.+\.py):(.*)", value)
    return (match[1], match[2]) if match else None


def read_code(path: Path, class_name: str) -> dict[str, bytes]:
    """Returns the sources by relative path. All travel with a run, and count in its key."""
    sources: dict[str, bytes] = {}
    waiting = [path]
    while waiting:
        file = waiting.pop()
        name = file.relative_to(path.parent).as_posix()
        if name in sources:
            continue
        sources[name] = read_bytes(file)
        try:
            tree = ast.parse(sources[name])
        except (SyntaxError, ValueError) as error:
            line = getattr(error, "lineno", None) or 1
            raise InputError(f"{file}:{line}: {error.args[0]}") from None
        if file == path and class_name not in re.findall(r"\w+", ast.unparse(tree)):
            classes = [node.name for node in tree.body if isinstance(node, ast.ClassDef)]
            raise InputError(f"{path}: {unknown('class', class_name, classes)}")
        for module in _imports(tree):
            waiting += path.parent.glob(f"{module}.py")
            if (path.parent / module / "__init__.py").is_file():
                waiting += (path.parent / module).rglob("*.py")
    return sources


def _imports(tree: ast.AST) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module.partition(".")[0]
