# SPDX-License-Identifier: GPL-2.0-only
"""Selectors on bare graphs."""

from __future__ import annotations

import os
from typing import Any

from ._errors import InputError, unknown
from ._inputs.settings import Setting, gather
from ._job import GRAPH_PROGRAM, Job, Result, attach
from ._program import execute

_ID_LISTS = ("members", "transmitters", "reached")
_ID_MAPS = ("sets", "lists")


def study(task: str, topology: str | os.PathLike[str], **options: Any) -> Result:
    """Calls the graph program. Nodes keep the ids that the topology gives them."""
    keys = {key: setting.values[0] for key, setting in gather(options).items()}
    keys = {key: value for key, value in keys.items() if value}
    keys.update(task=task, topology=os.fspath(topology))
    generated = keys["topology"].startswith(("random:", "grid:"))
    attachments = {
        key: attachment
        for key in (["selector"] if generated else ["selector", "topology"])
        if (attachment := attach(key, keys.get(key, ""), Setting([])))
    }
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
    topology: str | os.PathLike[str],
    plot: str | os.PathLike[str] | None,
    **options: Any,
) -> Result:
    if plot is None:
        return study(task, topology, **options)
    from ._graph_plot import check_drawable, draw_study

    check_drawable(plot, study("select", topology, selector="all", summary=True))
    result = study(task, topology, **{**options, "summary": False, "layout": True})
    draw_study(result, plot)
    hidden = ["layout", *(["sets", "members"] if options.get("summary") else [])]
    return {field: value for field, value in result.items() if field not in hidden}


def graph_select(
    topology: str | os.PathLike[str],
    selector: str = "mpr",
    *,
    metric: str | None = None,
    summary: bool = False,
    threads: int = 0,
    plot: str | os.PathLike[str] | None = None,
    attributes: dict[str, Any] | None = None,
) -> dict[str, Any]:
    """Returns each node's set, as ``ns3-relay graph select --json`` prints it."""
    options = {"selector": selector, "metric": metric, "summary": summary, "threads": threads}
    return _study_and_draw("select", topology, plot, **options, **_checked(attributes))


def graph_flood(
    topology: str | os.PathLike[str],
    selector: str = "mpr",
    *,
    source: str | int | None = None,
    metric: str | None = None,
    loss: float = 0,
    later_copy: bool = False,
    seed: int = 1,
    plot: str | os.PathLike[str] | None = None,
    attributes: dict[str, Any] | None = None,
) -> dict[str, Any]:
    """Returns one flood on the ideal channel, as ``ns3-relay graph flood --json`` prints it."""
    options = {"selector": selector, "metric": metric, "source": source, "loss": loss}
    return _study_and_draw(
        "flood", topology, plot, **options, later_copy=later_copy, seed=seed, **_checked(attributes)
    )


def _checked(attributes: dict[str, Any] | None) -> dict[str, Any]:
    for name in attributes or {}:
        if "::" not in name:
            raise InputError(f"expected an attribute such as ns3::Type::Name, not {name!r}")
    return attributes or {}
