# SPDX-License-Identifier: GPL-2.0-only
"""Selectors on bare graphs."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._errors import InputError, as_path, unknown, writing
from ._inputs.settings import Setting, gather, is_graph
from ._inputs.topology import read_topology
from ._job import GRAPH_PROGRAM, Attachment, Job, Result, attach
from ._program import execute

if TYPE_CHECKING:
    import networkx

_ID_LISTS = ("members", "transmitters", "reached")
_ID_MAPS = ("sets", "lists")


def _read(topology: Any, links: str) -> tuple[str, dict[str, Attachment]]:
    """Returns the topology's name, and what the program needs of it if it cannot generate it."""
    if isinstance(topology, str) and topology.startswith(("random:", "grid:")):
        return topology, {}
    path = Path("graph") if is_graph(topology) else as_path(topology, "topology").expanduser()
    network = read_topology(topology if is_graph(topology) else path, links)
    return str(path), {"topology": Attachment(path, {path.name: network.plain}, ids=network.ids)}


def study(task: str, topology: Any, **options: Any) -> Result:
    """Calls the graph program. Nodes keep the ids that the topology gives them."""
    return _study(task, *_read(topology, "radio"), **options)


def _study(task: str, topology: str, attachments: dict[str, Attachment], **options: Any) -> Result:
    for key, value in options.items():
        if isinstance(value, (list, set, dict)):
            raise InputError(f"{key} takes one value, not {value!r:.60}")
    # A node of a NetworkX grid is a tuple, which is no list of values.
    options = {key: str(v) if isinstance(v, tuple) else v for key, v in options.items()}
    keys = {key: setting.values[0] for key, setting in gather(options).items()}
    keys = {key: value for key, value in keys.items() if value}
    keys.update(task=task, topology=topology)
    if code := attach("selector", keys.get("selector", ""), Setting([])):
        attachments = {"selector": code, **attachments}
    job = Job(GRAPH_PROGRAM, keys, attachments)
    ids = job.ids
    if ids and "source" in keys:
        if keys["source"] not in ids:
            raise InputError(unknown("source", keys["source"], ids))
        job = job.with_keys(source=str(ids.index(keys["source"])))
    result = execute(job)
    if ids:
        _restore_ids(result, ids)
    return result


def _restore_ids(result: Result, ids: list[str]) -> None:
    def names(indices: list[str]) -> list[str]:
        return [ids[int(index)] for index in indices]

    for field, value in result.items():
        if field in _ID_LISTS:
            result[field] = names(value)
        elif field in _ID_MAPS:
            result[field] = dict(zip(names(list(value)), map(names, value.values())))
        elif field == "layout":
            value["ids"] = ids


def _study_and_draw(
    task: str,
    topology: Any,
    links: str,
    plot: str | os.PathLike[str] | None,
    **options: Any,
) -> Result:
    network = _read(topology, links)
    if plot is None:
        return _study(task, *network, **options)
    from ._graph_plot import check_drawable, draw_study

    plot = as_path(plot, "plot")
    check_drawable(plot, _study("select", *network, selector="all", summary=True))
    result = _study(task, *network, **{**options, "summary": False, "layout": True})
    with writing(plot):
        draw_study(result, plot)
    hidden = ["layout", *(["sets", "members"] if options.get("summary") else [])]
    return {field: value for field, value in result.items() if field not in hidden}


def graph_select(
    topology: str | os.PathLike[str] | networkx.Graph,
    selector: str = "mpr",
    *,
    metric: str | None = None,
    links: str = "radio",
    summary: bool = False,
    threads: int = 0,
    plot: str | os.PathLike[str] | None = None,
    attributes: dict[str, Any] | None = None,
) -> dict[str, Any]:
    """Returns each node's set, as ``ns3-relay graph select --json`` prints it."""
    options = {"selector": selector, "metric": metric, "summary": summary, "threads": threads}
    return _study_and_draw("select", topology, links, plot, **options, **_checked(attributes))


def graph_flood(
    topology: str | os.PathLike[str] | networkx.Graph,
    selector: str = "mpr",
    *,
    source: str | int | None = None,
    metric: str | None = None,
    links: str = "radio",
    loss: float = 0,
    later_copy: bool = False,
    seed: int = 1,
    plot: str | os.PathLike[str] | None = None,
    attributes: dict[str, Any] | None = None,
) -> dict[str, Any]:
    """Returns one flood on the ideal channel, as ``ns3-relay graph flood --json`` prints it."""
    options = {"selector": selector, "metric": metric, "source": source, "loss": loss}
    return _study_and_draw(
        "flood",
        topology,
        links,
        plot,
        **options,
        later_copy=later_copy,
        seed=seed,
        **_checked(attributes),
    )


def _checked(attributes: dict[str, Any] | None) -> dict[str, Any]:
    if not isinstance(attributes, (Mapping, type(None))):
        raise InputError(f"attributes must be a dict of names and values, not {attributes!r:.60}")
    for name in attributes or {}:
        if not isinstance(name, str) or "::" not in name:
            raise InputError(f"expected an attribute such as ns3::Type::Name, not {name!r}")
    return attributes or {}
