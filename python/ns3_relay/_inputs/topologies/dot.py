# SPDX-License-Identifier: GPL-2.0-only
"""Graphviz's dot language, as far as olsrd, batadv-vis and NetworkX write it.

NetworkX reads dot only through pydot or Graphviz, which take minutes for a city's mesh or need a
compiler, and lose the lines that errors name.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..text import plain_name
from . import daemons
from .survey import Survey, Values, is_offline, medium_of, values_of

_STRING = r'"[^"\\]*(?:\\[\s\S][^"\\]*)*"'
_ID = rf"{_STRING}|-?[\w.]+"
_LIST = rf'\[[^\]\["]*(?:{_STRING}[^\]\["]*)*\]'
_SKIPPED = re.compile(r"[\s;,]+|(?://|#).*|/\*[\s\S]*?\*/")
_OPENING = re.compile(rf"(?i)(?:(?:strict\s+)?(digraph|graph|subgraph)\b\s*(?:({_ID})\s*)?)?\{{")
_SETTING = re.compile(rf"({_ID})\s*=\s*({_ID})")
_CHAIN = re.compile(rf"((?:{_ID})(?:\s*-[->]\s*(?:{_ID}))*)\s*((?:{_LIST}\s*)*)")
_CHAIN_PART = re.compile(rf"-[->]|({_ID})")
_ADDRESS = re.compile(r"(?i)(\d+\.){3}\d+|[\da-f]*(:[\da-f]*){2,7}")
_MAC_ADDRESS = re.compile(r"(?i)[\da-f]{2}(:[\da-f]{2}){5}")


class _Statement(NamedTuple):
    line: int
    nodes: list[str]  # one, or the ends of a chain of links
    fields: dict[str, str]
    cluster: str  # batadv-vis puts a router's interfaces into one


def parse_dot(path: Path, text: str, survey: Survey) -> None:
    statements = list(_statements(text, survey))
    announced = [s for s in statements if s.fields.get("label", "").upper() in ("HNA", "TT")]
    announced = [s for s in announced if len(s.nodes) == 2]
    leaves = {statement.nodes[1] for statement in announced}
    skipped = {id(statement) for statement in announced}
    batman = any(_MAC_ADDRESS.fullmatch(statement.cluster) for statement in statements)
    links = [s for s in statements if len(s.nodes) > 1 and id(s) not in skipped]

    nodes: dict[str, _Statement] = {}
    for statement in statements:
        first = statement.nodes[0]
        if len(statement.nodes) == 1 and _MAC_ADDRESS.fullmatch(statement.cluster):
            nodes.setdefault(statement.cluster, statement)
            if first != statement.cluster:
                survey.aliases[first] = statement.cluster
        elif len(statement.nodes) == 1 and first not in leaves:
            nodes[first] = statement
        elif len(statement.nodes) > 1 and not batman:  # dot needs no node to be declared
            for node in statement.nodes[: 1 if id(statement) in skipped else None]:
                nodes.setdefault(node, statement._replace(fields={}))
    for node, statement in nodes.items():
        survey.add_node(node, statement.line, is_offline(statement.fields))

    labels_unused = False
    for line, ends, fields, _ in links:
        for source, target in zip(ends, ends[1:]):
            by_daemon = "label" in fields and _ADDRESS.fullmatch(source) and not survey.undirected
            labels_unused |= not by_daemon and ("label" in fields or "weight" in fields)
            try:
                link = _by_label(source, fields["label"]) if by_daemon else _by_fields(fields)
            except ValueError as error:
                raise survey.fail(line, error) from None
            survey.add_link(source, target, line, *link)
    daemons.remark_on_clients(len(announced), survey)
    if labels_unused:
        survey.remarks.append("labels and weights are not used; name them bandwidth, delay or cost")


def _by_label(source: str, label: str) -> tuple[Values, str]:
    if _MAC_ADDRESS.fullmatch(source):
        return daemons.vis_link(label)
    return daemons.olsr_link(daemons.daemon_number(label))


def _by_fields(fields: dict[str, str]) -> tuple[Values, str]:
    return values_of(fields), medium_of(fields)


def _unquoted(token: str) -> str:
    return token[1:-1].replace('\\"', '"').replace("\\\n", "").strip() if token[0] == '"' else token


def _statements(text: str, survey: Survey) -> Iterator[_Statement]:
    # For each open brace: its cluster, and the values that "edge [...]" gave to later links.
    scopes: list[tuple[str, dict[str, str]]] = []
    graphs, at, line = 0, 0, 1
    while at < len(text):
        if match := _SKIPPED.match(text, at):
            pass
        elif match := _OPENING.match(text, at):
            graphs += not scopes
            if graphs > 1:
                raise survey.fail(line, "a second graph starts here; keep one snapshot in a file")
            survey.undirected |= (match[1] or "").lower() == "graph"
            cluster = _unquoted(match[2] or '""').removeprefix("cluster_")
            scopes.append((cluster, dict(scopes[-1][1]) if scopes else {}))
        elif scopes and text[at] == "}":
            scopes.pop()
            at += 1
            continue
        elif scopes and (match := _SETTING.match(text, at)):
            pass
        elif scopes and (match := _CHAIN.match(text, at)):
            pairs = _SETTING.findall(match[2])
            fields = {plain_name(_unquoted(name)): _unquoted(value) for name, value in pairs}
            nodes = [_unquoted(node) for node in _CHAIN_PART.findall(match[1]) if node]
            cluster, defaults = scopes[-1]
            if match[1].lower() == "edge":
                defaults.update(fields)
            elif match[1].lower() not in ("node", "graph"):
                yield _Statement(line, nodes, {**defaults, **fields}, cluster)
        else:
            rest = text[at : at + 40].partition("\n")[0]
            raise survey.fail(line, f"expected a node or a link such as a -> b, not {rest!r}")
        line += match[0].count("\n")
        at = match.end()
    if scopes:
        raise survey.fail(line, "the graph is cut short: a brace is not closed")
