# SPDX-License-Identifier: GPL-2.0-only
"""NetJSON NetworkGraph, and the nodes and links of Freifunk maps and NetworkX."""

from __future__ import annotations

import json
import math
import re
from pathlib import Path
from typing import Any

from .._errors import InputError, note
from .network import Network, TopologyBuilder, at_line
from .numbers import parse_number
from .text import plain_name

_FIELDS = {
    "bandwidth": "bandwidth",
    "delay": "delay",
    "cost": "cost",
    "quality": "quality",
    "source_tq": "quality",
    "quality_back": "quality_back",
    "target_tq": "quality_back",
}
_STRING = r'"(?:[^"\\\n]|\\.)*"'


class _Object(dict[str, Any]):
    line = 1


def parse_json(path: Path, text: str) -> Network:
    document = _load(path, text)
    if not isinstance(document, _Object) or not {"links", "edges"} & set(document):
        raise InputError(f"{path}:1: expected a JSON object with 'links'")
    fields = dict(_FIELDS)
    metric = str(document.get("metric") or "etx")
    if not re.search("etx|ff_dat", metric.lower()):
        note(f"{path}: cost is not used, as its metric {metric!r} is not ETX")
        del fields["cost"]

    nodes = _items(path, document, "nodes")
    links = _items(path, document, "links" if "links" in document else "edges")
    builder = TopologyBuilder()
    declared = set()
    for node in nodes:
        with at_line(path, node.line):
            name = _id(node, "node_id" if "node_id" in node else "id")
            builder.add_node(name)
            declared.add(name)

    arcs = {}
    for link in links:
        with at_line(path, link.line):
            source, target = _id(link, "source"), _id(link, "target")
            for end in (source, target):
                if declared and end not in declared:
                    raise ValueError(f"the link names {end!r}, which is not among the nodes")
            builder.add_link(source, target, _values(link, fields), link.line)
            arcs[source, target] = link.line
    for (source, target), line in arcs.items():
        if document.get("directed") is True and (target, source) not in arcs:
            raise InputError(
                f"{path}:{line}: the link from {source!r} to {target!r} is one-way; "
                "links work both ways here, so set 'directed' to false if that is meant"
            )
    return builder.finish(path)


def _load(path: Path, text: str) -> Any:
    """Parses JSON that may have comments and trailing commas, and gives each object its line."""
    for extra in (r"(?://|#)[^\n]*|/\*.*?\*/", r",(?=\s*[\]}])"):
        text = re.sub(
            f"({_STRING})|{extra}", lambda m: m[1] or "\n" * m[0].count("\n"), text, flags=re.S
        )
    line, opened, closed = 1, [], []
    for token in re.findall(_STRING + "|[{}\n]", text):
        if token == "\n":
            line += 1
        elif token == "{":
            opened.append(line)
        elif token == "}" and opened:
            closed.append(opened.pop())
    lines = iter(closed)  # the parser finishes objects in this order too

    def make_object(pairs: list[tuple[str, Any]]) -> _Object:
        result = _Object()
        result.line = next(lines, line)
        for key, value in pairs:
            name = plain_name(key)
            if result.setdefault(name, value) != value and name in {"source", "target", *_FIELDS}:
                raise InputError(f"{path}:{result.line}: {key!r} is given twice")
        return result

    try:
        # pandas writes NaN for a missing value.
        constants = {"NaN": None, "Infinity": math.inf, "-Infinity": -math.inf}
        return json.loads(text, object_pairs_hook=make_object, parse_constant=constants.get)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}:{error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(f"{path} is nested too deeply to be a topology") from None


def _items(path: Path, document: _Object, name: str) -> list[_Object]:
    items = document.get(name) or []
    if not isinstance(items, list) or not all(isinstance(item, _Object) for item in items):
        raise InputError(f"{path}:{document.line}: {name!r} must be a list of objects")
    return items


def _id(item: _Object, name: str) -> str:
    value = item.get(name)
    if value is None or isinstance(value, (bool, dict)):
        raise ValueError(f"{name!r} must be text or a number")
    return str(value).strip()


def _values(link: _Object, fields: dict[str, str]) -> dict[str, float]:
    properties = link.get("properties")
    given = {**properties, **link} if isinstance(properties, dict) else link
    values = {}
    for field, name in fields.items():
        value = given.get(field)
        if isinstance(value, (int, float)) and not isinstance(value, bool):
            values[name] = float(min(value, 1e300))
        elif value is not None and value != "":
            values[name] = parse_number(str(value).strip(), set())
    return values
