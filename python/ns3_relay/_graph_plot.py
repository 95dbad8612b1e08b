# SPDX-License-Identifier: GPL-2.0-only
"""Draws a network with its relays, or with a flood."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import matplotlib
import networkx
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ._campaign.plot import STYLE
from ._errors import InputError
from ._job import Result

_MAX_LINKS = 200_000
_MAX_LABELLED_NODES = 60
_FORMATS = (".png", ".pdf", ".svg")

Positions = dict[str, tuple[float, float]]


def check_drawable(path: str | os.PathLike[str], graph: Result) -> None:
    if Path(path).suffix.lower() not in _FORMATS:
        raise InputError(f"cannot draw to {path}; its name must end in {', '.join(_FORMATS)}")
    if graph["node_count"] * graph["mean_degree"] / 2 > _MAX_LINKS:
        raise InputError(f"cannot draw more than {_MAX_LINKS} links")


def draw_study(result: Result, path: str | os.PathLike[str]) -> None:
    layout = result["layout"]
    ids = layout.get("ids") or [str(i) for i in range(result["node_count"])]
    links = [(ids[a], ids[b]) for a, b in layout["links"]]
    at: Positions = dict(zip(ids, layout["positions"])) or _arrange(ids, links)
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(6.5, 6.8), layout="constrained")
        axes = figure.subplots()
        axes.set_axis_off()
        axes.set_aspect("equal", adjustable="datalim")
        _lines(axes, at, links, color="0.85", linewidth=0.5)
        if "transmitters" in result:
            _mark_flood(axes, at, result)
        else:
            _mark_sets(axes, at, result)
        for node in ids if len(ids) <= _MAX_LABELLED_NODES else []:
            axes.annotate(node, at[node], xytext=(4, 4), textcoords="offset points", fontsize=7)
        figure.legend(loc="outside lower center", ncols=5)
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        figure.savefig(Path(path))


def _arrange(ids: list[str], links: list[tuple[str, str]]) -> Positions:
    graph = networkx.Graph(links)
    graph.add_nodes_from(ids)
    tidy = len(ids) <= 300 and networkx.is_connected(graph)
    return dict(
        networkx.kamada_kawai_layout(graph) if tidy else networkx.spring_layout(graph, seed=1)
    )


def _lines(axes: Axes, at: Positions, links: Iterable[tuple[str, str]], **style: Any) -> None:
    axes.add_collection(LineCollection([[at[a], at[b]] for a, b in links], zorder=1, **style))


def _dots(axes: Axes, at: Positions, nodes: set[str], label: str, **style: Any) -> None:
    if nodes:
        x, y = zip(*(at[node] for node in sorted(nodes)))
        style.setdefault("s", min(45, 2 + 6000 / len(at)))
        axes.scatter(x, y, label=f"{label} ({len(nodes)})", linewidths=0.8, zorder=2, **style)


def _choices(sets: dict[str, list[str]]) -> list[tuple[str, str]]:
    return [(node, relay) for node, relays in sets.items() for relay in relays]


def _mark_sets(axes: Axes, at: Positions, result: Result) -> None:
    choices = _choices(result["sets"])
    relays = set(result.get("members", [relay for _, relay in choices]))
    _lines(axes, at, choices, color="#0072B2", linewidth=0.7, label="link to a chosen relay")
    _dots(axes, at, relays, "relay", color="#0072B2")
    _dots(axes, at, set(at) - relays, "other", facecolor="white", edgecolor="0.3")
    axes.set_title(f"{result['selector']}: {result['mean_size']:.2f} relays a node")


def _mark_flood(axes: Axes, at: Positions, result: Result) -> None:
    source, *relays = result["transmitters"]
    reached = set(result["reached"])
    _lines(axes, at, _choices(result["lists"]), color="#0072B2", linewidth=0.7, label="named")
    _dots(axes, at, {source}, "source", color="#D55E00", marker="*", s=200)
    _dots(axes, at, set(relays), "relayed", color="#0072B2")
    _dots(axes, at, reached - {source, *relays}, "received", facecolor="white", edgecolor="0.3")
    _dots(axes, at, set(at) - reached, "missed", color="black", marker="x")
    axes.set_title(
        f"{result['selector']}: {len(relays) + 1} transmissions reach "
        f"{len(reached)} of {len(at)} nodes"
    )
