# SPDX-License-Identifier: GPL-2.0-only
"""NetworkX graphs, and the formats that NetworkX reads for us: GraphML and GML."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

from ..._errors import InputError
from ..kinds import plain_xml
from ..network import counted
from ..text import plain_name
from .survey import FIELDS, Survey, is_offline, medium_of, values_of

_plain_name = lru_cache(maxsize=1024)(plain_name)


def parse_graphml(path: Path, text: str, survey: Survey) -> None:
    import networkx

    text = plain_xml(path, text)
    tags = Counter(re.findall(r"<(?:\w+:)?(graph|node|edge)[\s/>]", _uncommented(text)))
    # Edges that share an id would replace each other.
    text = re.sub(r"""(<edge(?:\s+[\w.:-]+=(?:"[^"]*"|'[^']*'))*?)\s+id="[^"]*\"""", r"\1", text)
    graph = _parse(path, "GraphML", lambda: networkx.parse_graphml(text, force_multigraph=True))
    if tags["graph"] > 1:
        raise InputError(f"{path} holds several or nested graphs; save one flat graph in a file")
    if "None" in graph and not re.search("""["']None["']""", text):
        raise InputError(f"{path}: a node lacks its id, or an edge its source or target")
    if extra := len(graph) - tags["node"]:
        survey.remarks.append(
            f"added {counted(extra, 'node')} that only links name"
            if extra > 0
            else f"{counted(-extra, 'node')} with the id of another counted once"
        )
    _add_graph(graph, {node: str(node) for node in graph}, survey)


def _uncommented(xml: str) -> str:
    return re.sub(r"(?s)<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:\]\]>|\Z)", "", xml)


def parse_gml(path: Path, text: str, survey: Survey) -> None:
    import networkx

    # Files with several links between a pair seldom declare it, and NetworkX insists.
    text = re.sub(r"\bmultigraph\s+[01]\b", "", text)
    text = re.sub(r"(?m)^([ \t]*graph\s*\[)", r"\1 multigraph 1 ", text, count=1)
    graph = _parse(path, "GML", lambda: networkx.parse_gml(text.split("\n"), label=None))
    labels = {node: str(label).strip() for node, label in graph.nodes(data="label", default="")}
    if len(set(labels.values()) - {""}) < len(graph):
        if any(labels.values()):
            survey.remarks.append("nodes go by their id, as not each has a label of its own")
        labels = {node: str(node) for node in graph}
    _add_graph(graph, labels, survey)


def _parse(path: Path, name: str, parse: Callable[[], Any]) -> Any:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return parse()
    except Exception as error:  # NetworkX passes on whatever bad input raises within it
        why = " ".join(str(error).split())[:200]
        line = re.search(r"(?:line |at \()(\d+)", why)
        place = f"{path}:{line[1]}" if line else path
        raise InputError(f"{place}: not valid {name}: {why}") from None


def convert_graph(graph: Any, survey: Survey) -> None:
    for source, target in graph.edges() if graph.is_directed() else ():
        if not graph.has_edge(target, source):
            raise InputError(
                f"the graph's link from {source!r} to {target!r} is one-way; links work both ways "
                "here, so pass graph.to_undirected() if that is meant"
            )
    _add_graph(graph, {node: str(node) for node in graph}, survey)


def _fields(defaults: Any, own: Mapping[Any, Any]) -> dict[str, Any]:
    given = {**defaults, **own} if isinstance(defaults, dict) else own
    return {_plain_name(str(name)): value for name, value in given.items()}


def _add_graph(graph: Any, names: dict[Any, str], survey: Survey) -> None:
    for name, count in Counter(names.values()).most_common(1):
        if count > 1:
            raise survey.fail(0, f"two nodes are both spelt {name!r}")
    for node, own in graph.nodes(data=True):
        survey.add_node(names[node], 0, is_offline(_fields(graph.graph.get("node_default"), own)))
    survey.undirected = not graph.is_directed()
    one_way = 0
    only_weights = False
    for source, target, own in graph.edges(data=True):
        fields = _fields(graph.graph.get("edge_default"), own)
        try:
            values = values_of(fields)
        except (ValueError, TypeError) as error:
            ends = f"{names[source]!r} and {names[target]!r}"
            raise survey.fail(0, f"the link between {ends}: {error}") from None
        survey.add_link(names[source], names[target], 0, values, medium_of(fields))
        one_way += not graph.has_edge(target, source)
        only_weights |= "weight" in fields and FIELDS.keys().isdisjoint(fields)
    if one_way:
        survey.remarks.append(f"{counted(one_way, 'link')} given one way will work both ways")
    if only_weights:
        survey.remarks.append("weight is not used; name it bandwidth, delay or cost")
