# SPDX-License-Identifier: GPL-2.0-only
"""A campaign from start to end."""

from __future__ import annotations

import json
import os
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from tqdm import tqdm

from .._errors import InputError, note
from .._inputs.settings import Settings, gather
from .._program import choose_program
from .._scenario import command_for
from .plan import Plan, Run, make_plan
from .store import Record, Store

if TYPE_CHECKING:
    import pandas as pd
    from distributed import Client


def compare(
    campaign: str | os.PathLike[str] | Mapping[str, Any] | None = None,
    /,
    *,
    out: str | os.PathLike[str],
    jobs: int | None = None,
    scheduler: str | None = None,
    client: Client | None = None,
    program: str | os.PathLike[str] | None = None,
    progress: bool = True,
    **keys: Any,
) -> pd.DataFrame:
    """Does what ``ns3-relay compare`` does, and returns the rows of runs.csv.

    `campaign` is a TOML file or a mapping of keys, and keyword arguments override it. A run that
    fails raises nothing: its row has the status "failed", no figures, and the error.
    """
    if client is not None and scheduler is not None:
        raise InputError("give a client or a scheduler, not both")
    return conduct(gather(campaign, **keys), out, jobs, client or scheduler, program, progress)[1]


def load(folder: str | os.PathLike[str]) -> pd.DataFrame:
    """Returns the runs of the campaign last started in `folder`, whether or not it has ended."""
    from .tables import read_runs

    store = Store(folder)
    return read_runs(store, store.read_manifest())


def conduct(
    settings: Settings,
    out: str | os.PathLike[str],
    jobs: int | None = None,
    scheduler: str | Client | None = None,
    program: str | os.PathLike[str] | None = None,
    progress: bool = True,
    report: bool = True,
) -> tuple[Record, pd.DataFrame]:
    """Returns the campaign's manifest and its runs."""
    if jobs is not None and (jobs < 1 or scheduler is not None):
        raise InputError("jobs must be 1 or more, and sizes the local cluster only")
    plan = make_plan(settings, choose_program(program))
    manifest = _describe(plan)
    store = Store(out)
    store.open_for(manifest)
    # Two variants may resolve to one scenario, which is then run once.
    distinct = {run.key: run for run in plan.runs}
    missing = [run for key, run in distinct.items() if "result" not in (store.read(key) or {})]
    if len(missing) < len(distinct):
        note(f"{len(distinct) - len(missing)} of {len(distinct)} runs are stored already")
    if missing:
        _run_missing(plan, missing, store, scheduler, jobs, progress)

    # These load slowly, so bad input is reported before they do.
    from .report import write_outputs
    from .tables import read_runs

    runs = read_runs(store, manifest)
    if report:
        write_outputs(store, manifest, runs)
    return manifest, runs


def _versions(plan: Plan) -> Record:
    build = plan.build
    return {
        "relay_version": plan.relay_version,
        "ns3_version": build.ns3_version,
        "build": build.digest,
    }


def _describe(plan: Plan) -> Record:
    scenarios: dict[str, int] = {}
    runs = []
    for run in plan.runs:
        shared = json.dumps({key: value for key, value in run.scenario.items() if key != "seed"})
        index = scenarios.setdefault(shared, len(scenarios))
        runs.append({"key": run.key, "labels": run.labels, "scenario": index})
    return {
        **_versions(plan),
        "baseline": plan.baseline,
        "scenarios": [json.loads(scenario) for scenario in scenarios],
        "runs": runs,
    }


def _run_missing(
    plan: Plan,
    runs: list[Run],
    store: Store,
    scheduler: str | Client | None,
    jobs: int | None,
    progress: bool,
) -> None:
    from .cluster import connect, perform

    pause = 0.2 if sys.stderr.isatty() else 5
    with (
        connect(scheduler, jobs) as client,
        tqdm(
            total=len(runs), unit="run", disable=not progress, smoothing=0, mininterval=pause
        ) as bar,
    ):
        for run, outcome in perform(client, plan, runs):
            command = command_for(run.job)
            store.write(run.key, {**_versions(plan), "command": command, **outcome})
            if "error" in outcome:
                bar.clear()
                note(f"failed: {command}\n{outcome['error']}")
            bar.update()
