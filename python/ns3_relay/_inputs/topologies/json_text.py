# SPDX-License-Identifier: GPL-2.0-only
"""JSON that may have comments and trailing commas, with keys in one spelling."""

from __future__ import annotations

import itertools
import json
import math
import re
from pathlib import Path
from typing import Any

from ..._errors import InputError
from ..text import plain_name
from .survey import FIELDS, Decimal

_STRING = r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"?'
_ONLY_ONCE = {"source", "target", *FIELDS}
# pandas writes NaN for a missing value.
_CONSTANTS = {"NaN": None, "Infinity": math.inf, "-Infinity": -math.inf}


class Object(dict[str, Any]):
    __slots__ = ("place",)
    place: int  # how many objects were closed before this one

    def objects(self, name: str) -> list[Object]:
        items = self.get(name) or []
        if not isinstance(items, list) or not all(isinstance(item, Object) for item in items):
            raise Misfit(self, f"{name!r} must be a list of objects")
        return items

    def id(self, name: str) -> str:
        value = self.get(name)
        if value is None or isinstance(value, (bool, dict)):
            raise Misfit(self, f"{name!r} must be text or a number")
        return str(value).strip()


class Misfit(Exception):
    """An object is not as its format wants it."""

    def __init__(self, item: Object, why: object) -> None:
        super().__init__(why)
        self.place = item.place


class JsonText:
    def __init__(self, path: Path, text: str) -> None:
        self._path, self._text = path, text

    def where(self, place: int) -> str:
        """Finds an object's line. That is slow, so only errors ask for it."""
        opened, closed = [], 0
        for token in re.finditer(_STRING + "|[{}]", self._text):
            if token[0] == "{":
                opened.append(token.start())
            elif token[0] == "}" and opened:
                start = opened.pop()
                if closed == place:
                    line = self._text.count("\n", 0, start) + 1
                    return f"{self._path}:{line}"
                closed += 1
        return str(self._path)

    def parse(self) -> Any:
        """Objects that follow each other, one a line, come back as a list."""
        try:
            try:
                return self._parse_strictly()
            except json.JSONDecodeError:
                self._tidy()
                return self._parse_strictly()
        except json.JSONDecodeError as error:
            raise InputError(f"{self._path}:{error.lineno}: not valid JSON: {error.msg}") from None
        except Misfit as error:
            raise InputError(f"{self.where(error.place)}: {error}") from None
        except ValueError:
            raise InputError(f"{self._path} has a number of thousands of digits") from None
        except RecursionError:
            raise InputError(f"{self._path} is nested too deeply to be a topology") from None

    def _tidy(self) -> None:
        for extra in (r"(?://|#)[^\n]*|/\*.*?(?:\*/|\Z)", r",(?=\s*[\]}])"):
            self._text = re.sub(
                f"({_STRING})|{extra}",
                lambda match: match[1] or "\n" * match[0].count("\n"),
                self._text,
                flags=re.S,
            )
        if re.match(r"\s*\{[^{}]*\}\s*\{", self._text):
            self._text = "[" + re.sub(r"\}(?=\s*\{)", "},", self._text) + "]"

    def _parse_strictly(self) -> Any:
        places = itertools.count()
        spellings: dict[str, str] = {}
        plain: set[str] = set()

        def make_object(pairs: list[tuple[str, Any]]) -> Object:
            result = Object(pairs)
            result.place = next(places)
            if len(result) == len(pairs) and plain.issuperset(result):
                return result
            result.clear()
            for key, value in pairs:
                name = spellings.get(key) or spellings.setdefault(key, plain_name(key))
                plain.add(name)
                if result.setdefault(name, value) != value and name in _ONLY_ONCE:
                    raise Misfit(result, f"{key!r} is given twice")
            return result

        return json.loads(
            self._text,
            object_pairs_hook=make_object,
            parse_float=Decimal,
            parse_constant=_CONSTANTS.get,
        )
