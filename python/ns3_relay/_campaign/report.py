# SPDX-License-Identifier: GPL-2.0-only
"""Everything in a campaign's folder that is made from its runs."""

from __future__ import annotations

import base64
from pathlib import Path

import jinja2
import pandas as pd

from . import plot
from .store import Record, Store, write_whole
from .tables import headlines, summarize, to_csv

_FAILURES_SHOWN = 100


def write_outputs(store: Store, manifest: Record, runs: pd.DataFrame) -> None:
    summary = summarize(runs, manifest["baseline"])
    # Tables first: they are worth having even if drawing fails.
    with store.locked():
        store.write_manifest(manifest)
        write_whole(store.folder / "runs.csv", to_csv(runs))
        write_whole(store.folder / "summary.csv", to_csv(summary))
        if not (store.folder / "plot.py").exists():
            write_whole(store.folder / "plot.py", Path(plot.__file__).read_bytes())
        figures = plot.draw_all(runs)
        for name, content in figures.items():
            write_whole(store.folder / name, content)
        write_whole(store.folder / "report.html", _render(store, manifest, runs, summary, figures))


def _render(
    store: Store,
    manifest: Record,
    runs: pd.DataFrame,
    summary: pd.DataFrame,
    figures: dict[str, bytes],
) -> str:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True
    )
    failed = runs[runs["status"] == "failed"]
    keys = dict.fromkeys(key for scenario in manifest["scenarios"] for key in scenario)
    settings = {
        key: ", ".join(values)
        for key in keys
        if (values := {str(s[key]): 0 for s in manifest["scenarios"] if s.get(key) is not None})
    }
    return templates.get_template("report.html").render(
        title=store.folder.resolve().name,
        manifest=manifest,
        counts=runs["status"].value_counts().to_dict(),
        means=headlines(summary),
        differences=headlines(summary, manifest["baseline"]),
        images={
            name: base64.b64encode(figures[f"{name}.png"]).decode()
            for name in ["overview", *(name for name in plot.FIGURES if name not in plot.OVERVIEW)]
            if figures
        },
        failures=failed[["command", "error"]].head(_FAILURES_SHOWN).to_dict("records"),
        settings={**settings, "seed": ", ".join(map(str, runs["seed"].unique()))},
    )
