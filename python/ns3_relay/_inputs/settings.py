# SPDX-License-Identifier: GPL-2.0-only
"""Scenario keys, from a TOML file, the command line or keyword arguments."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from .._errors import InputError, note
from .text import plain_name, read_text

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

_MOVEMENT = {"nodes", "degree", "area", "speed", "pause"}
# A key given later replaces those of the file that say the same thing another way.
_REPLACES = {
    "degree": {"area", "topology", "mobility"},
    "area": {"degree", "topology", "mobility"},
    "mobility": {*_MOVEMENT, "topology"},
    "topology": {*_MOVEMENT, "mobility", "channel", "range"},
}
_MAX_VALUES = 100_000


class Setting(NamedTuple):
    values: list[str]
    swept: bool = False
    origin: str = ""  # "file:line: ", to start a message with
    folder: Path = Path()

    def locate(self, name: str) -> Path:
        """Finds a file beside the one that names it, or else in the working folder."""
        path = Path(os.path.expanduser(name))
        return path if path.exists() and not (self.folder / path).exists() else self.folder / path


Settings = dict[str, Setting]


def gather(source: str | os.PathLike[str] | Mapping[str, Any] | None, /, **keys: Any) -> Settings:
    """Returns the settings of a file or mapping, overridden by `keys`."""
    if isinstance(source, (str, os.PathLike)):
        settings = _read_file(Path(source))
    else:
        settings = _from_mapping(source or {})
    overrides = _from_mapping(keys)
    replaced = {old for key in overrides for old in _REPLACES.get(key, ())} - set(overrides)
    if dropped := sorted(replaced & set(settings)):
        note(f"{', '.join(dropped)}: not used, as the network is now given another way")
    return {key: value for key, value in {**settings, **overrides}.items() if key not in replaced}


def parse_assignments(words: Iterable[str], *, lists: bool) -> dict[str, Any]:
    """Reads key=value words. With `lists`, a=1,2 and a=[1,2] are lists."""
    keys: dict[str, Any] = {}
    for word in words:
        key, equals, value = word.partition("=")
        if not equals or not key:
            raise InputError(f"expected key=value, not {word!r}")
        bracketed = value.startswith("[") and value.endswith("]")
        if bracketed or (lists and "," in value and not os.path.exists(value)):
            items = (value[1:-1] if bracketed else value).split(",")
            keys[key] = [item.strip().strip("\"'") for item in items if item.strip()]
        else:
            keys[key] = value
    return keys


def _from_mapping(mapping: Mapping[str, Any], path: Path | None = None, text: str = "") -> Settings:
    settings: Settings = {}
    for spelt, value in mapping.items():
        key = spelt.strip() if "::" in spelt else plain_name(spelt)
        origin = f"{path}:{_line_of(spelt, text)}: " if path else ""
        if key in settings:
            raise InputError(f"{origin}{key} is given twice")
        if isinstance(value, Mapping):
            raise InputError(f"{origin}keys are flat; remove the table {spelt!r}")
        swept = isinstance(value, Iterable) and not isinstance(value, str)
        values = []
        for item in value if swept else [value]:
            values.append(_as_text(item, origin + key))
            if len(values) > _MAX_VALUES:
                raise InputError(f"{origin}{key} has more values than the limit of {_MAX_VALUES}")
        if not values or len(set(values)) < len(values):
            raise InputError(f"{origin}the list for {key} is empty or repeats a value")
        settings[key] = Setting(values, swept, origin, path.parent if path else Path())
    return settings


def _as_text(value: Any, where: str) -> str:
    if isinstance(value, (list, tuple, dict)) or "\0" in str(value):
        raise InputError(f"{where} takes a plain value or a flat list of them")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()


def _line_of(key: str, text: str) -> int:
    match = re.search(rf"""(?m)^[ \t\["']*{re.escape(key)}["']?[ \t]*[=.\]]""", text)
    return text.count("\n", 0, match.start()) + 1 if match else 1


def _read_file(path: Path) -> Settings:
    text = read_text(path)
    try:
        return _from_mapping(tomllib.loads(_repair(path, text)), path, text)
    except tomllib.TOMLDecodeError as error:
        match = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
        lines = text.rstrip().split("\n")
        line = min(int(match[2]), len(lines)) if match else len(lines)
        raise InputError(
            f"{path}:{line}: not valid TOML ({match[1] if match else error}) in "
            f"{lines[line - 1].strip()[:60]!r}; text and attribute names need quotation marks"
        ) from None


def _repair(path: Path, text: str) -> str:
    """Mends, line for line, what is not TOML but can mean one thing only."""
    lines = []
    started = False
    for number, line in enumerate(text.split("\n"), 1):
        if not started and line.strip() and not re.search(r"^\s*[#\[]|[=:]", line):
            note(f"{path}:{number}: taken for a title")
            line = ""
        started = started or "=" in line.partition("#")[0]
        if match := re.fullmatch(r"\s*(\w[\w :]*?)\s*=\s*([^#]*?)[\s;]*(#.*)?", line):
            line = f'"{match[1]}" = {_repair_value(match[2])} {match[3] or ""}'
            if match[2].count('"') % 2 or match[2].count("'") % 2:  # the # was inside a string
                line = f'"{match[1]}" ={match[0].partition("=")[2]}'
        lines.append(line)
    return "\n".join(lines)


def _repair_value(value: str) -> str:
    if value.lower() in ("true", "false"):
        return value.lower()
    if re.fullmatch(r"\[[\d\s,.;+-]*;[\d\s,.;+-]*\]", value):
        return "[" + ", ".join(_repair_value(item.strip()) for item in value[1:-1].split(";")) + "]"
    # 1,500 could be a thousand times as much, and stays an error.
    if re.fullmatch(r"-?(0,\d+|\d+,(\d{1,2}|\d{4,}))", value):
        return value.replace(",", ".")
    return value
