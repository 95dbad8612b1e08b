# SPDX-License-Identifier: GPL-2.0-only
"""What each command does with its arguments, and what it prints."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .._errors import InputError, RunError
from .._graph import graph_flood, graph_select
from .._inputs.settings import Settings, gather, parse_assignments
from .._program import choose_program, describe
from .._scenario import CAMPAIGN_KEYS, run_settings
from . import PAPERS, text


def _settings(words: list[str], *, lists: bool) -> Settings:
    files = [word for word in words if "=" not in word or os.path.isfile(word)]
    if len(files) > 1:
        raise InputError(f"expected key=value, not {files[1]!r}")
    if files and not files[0].lower().endswith(".toml") and not os.path.exists(files[0]):
        raise InputError(f"expected a TOML file or key=value, not {files[0]!r}")
    keys = parse_assignments([word for word in words if word not in files], lists=lists)
    return gather(files[0] if files else None, **keys)


def _show(result: dict[str, Any], options: Namespace, as_text: Callable[..., str]) -> None:
    print(json.dumps(result) if options.json else as_text(result))


def _run(options: Namespace) -> None:
    from tqdm import tqdm

    layout = "{l_bar}{bar}| {remaining} left"
    with tqdm(total=100, disable=None, leave=False, delay=1, bar_format=layout) as bar:

        def listen(kind: str, message: str) -> None:
            if kind == "progress":
                bar.update(int(message) - bar.n)
            elif kind == "output":
                bar.write(message, file=sys.stderr)

        result = run_settings(_settings(options.words, lists=False), options.program, listen)
    _show(result, options, text.of_run)


def _compare(options: Namespace) -> None:
    from .._campaign.api import conduct

    settings = _settings(options.words, lists=True)
    if not options.words:
        raise InputError("compare needs a TOML file or keys, such as protocol=olsr,aodv")
    manifest, runs = conduct(
        settings, options.out, options.jobs, options.scheduler, options.program
    )
    from .._campaign.tables import headlines, summarize, to_text

    summary = summarize(runs, manifest["baseline"])
    print("Means over seeds, with 95% intervals", to_text(headlines(summary)), sep="\n")
    for key, value in manifest["baseline"].items():
        others = headlines(summary, manifest["baseline"])
        print(f"\nDifferences from {key}={value}, paired by seed", to_text(others), sep="\n")
    print(f"\nTables and figures: {Path(options.out) / 'report.html'}", file=sys.stderr)
    if failed := (runs["status"] != "done").sum():
        raise RunError(f"{failed} of {len(runs)} runs failed; runs.csv has the command of each")


def _graph_options(options: Namespace) -> dict[str, Any]:
    if not options.words:
        raise InputError("give a topology: a file, random:nodes=N,degree=D or grid:side=N,radius=R")
    return {
        "topology": options.words[0],
        "attributes": parse_assignments(options.words[1:], lists=False),
        **{name: getattr(options, name) for name in ("selector", "metric", "plot")},
    }


def _select(options: Namespace) -> None:
    own = {name: getattr(options, name) for name in ("summary", "threads")}
    _show(graph_select(**_graph_options(options), **own), options, text.of_sets)


def _flood(options: Namespace) -> None:
    own = {name: getattr(options, name) for name in ("source", "loss", "seed", "later_copy")}
    _show(graph_flood(**_graph_options(options), **own), options, text.of_flood)


def _reproduce(options: Namespace) -> None:
    from .._papers import reproduce
    from .._papers.workbench import Workbench

    bench = Workbench(
        Path(options.out), options.quick, options.jobs, options.scheduler, options.duration
    )
    print(reproduce([options.paper] if options.paper else PAPERS, bench))


def _list(options: Namespace) -> None:
    description = describe(choose_program(options.program))
    _show({**description, "campaign_keys": CAMPAIGN_KEYS}, options, text.of_catalog)


COMMANDS: dict[str, Callable[[Namespace], None]] = {
    "run": _run,
    "compare": _compare,
    "select": _select,
    "flood": _flood,
    "reproduce": _reproduce,
    "list": _list,
}
