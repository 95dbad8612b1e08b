# SPDX-License-Identifier: GPL-2.0-only
"""Runs and their means, as data frames, CSV and text."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from .._errors import InputError, unknown
from .plot import FIGURES, half_width, swept_keys
from .store import Record, Store

_DETAILS = "run"  # the column at which figures end
_HEADLINES = ("delivery_ratio", "delay_mean_s", "hops_mean", "control_packets", "control_bytes")


def read_runs(store: Store, manifest: Record) -> pd.DataFrame:
    """Columns: the swept keys, seed, status, the figures, run, and then the other keys."""
    labels, figures, details = [], [], []
    for run in manifest["runs"]:
        record = store.read(run["key"]) or {}
        status = "done" if "result" in record else "failed" if record else "missing"
        labels.append({**run["labels"], "status": status})
        figures.append(_figures(record.get("result", {})))
        scenario = manifest["scenarios"][run["scenario"]]
        details.append(
            {
                _DETAILS: run["key"],
                **{key: value for key, value in scenario.items() if key not in run["labels"]},
                "error": record.get("error", ""),
                "command": record.get("command", "") if status == "failed" else "",
            }
        )
    numbers = pd.DataFrame(figures, index=range(len(figures)), dtype=float)
    numbers = numbers.reindex(columns=list(dict.fromkeys([*FIGURES, *numbers])))
    # A run that sent no message of a type that others sent has a count of 0, not an unknown one.
    done = [label["status"] == "done" for label in labels]
    counts = [name for name in numbers if str(name).endswith(("_originated", "_relayed", "_bytes"))]
    numbers.loc[done, counts] = numbers.loc[done, counts].fillna(0)
    return pd.concat([pd.DataFrame(labels), numbers, pd.DataFrame(details)], axis="columns")


def _figures(result: Record) -> dict[str, Any]:
    figures = {name: value for name, value in result.items() if not isinstance(value, dict)}
    for kind, counts in result.get("control", {}).items():
        figures.update({f"{kind}_{name}": count for name, count in counts.items()})
    for group in ("drops", "convergence"):
        figures.update({f"{group}_{name}": value for name, value in result.get(group, {}).items()})
    return figures


def summarize(runs: pd.DataFrame, baseline: str | Mapping[str, Any] | None = None) -> pd.DataFrame:
    """Returns a row for each variant: the mean of each figure, with its 95% interval.

    `baseline` is a protocol, or one swept key and its value. With it, each figure also gets its
    mean difference from the baseline's run of the same seed.
    """
    keys = swept_keys(runs)
    columns = list(runs.columns)
    figures = columns[columns.index("status") + 1 : columns.index(_DETAILS)]
    values = runs[figures].astype(float).where(runs["status"] == "done")
    chosen = {"protocol": baseline} if isinstance(baseline, str) else baseline
    differences = _differences(runs, values, chosen) if chosen else None
    rows = []
    for label, group in runs.groupby(keys, sort=False, dropna=False):
        status = group["status"]
        row = dict(
            zip(keys, label), runs=(status == "done").sum(), failed=(status == "failed").sum()
        )
        for name, sample in values.loc[group.index].items():
            row.update({f"{name}_mean": sample.mean(), f"{name}_ci95": half_width(sample)})
            row[f"{name}_n"] = sample.count()
            if differences is not None:
                paired = differences.loc[group.index, str(name)]
                row.update({f"{name}_diff": paired.mean(), f"{name}_diff_ci95": half_width(paired)})
        rows.append(row)
    return pd.DataFrame(rows)


def _differences(
    runs: pd.DataFrame, values: pd.DataFrame, baseline: Mapping[str, Any]
) -> pd.DataFrame:
    keys = swept_keys(runs)
    if len(baseline) != 1 or not set(baseline) <= set(keys):
        raise InputError(f"a baseline names one of the swept keys: {', '.join(keys)}")
    ((key, value),) = baseline.items()
    is_baseline = runs[key] == value
    if not is_baseline.any():
        raise InputError(unknown("baseline", str(value), map(str, runs[key])))
    pairing = pd.MultiIndex.from_frame(runs[[*(other for other in keys if other != key), "seed"]])
    partners = values.set_axis(pairing)[is_baseline.to_numpy()].reindex(pairing)
    return pd.DataFrame(values - partners.set_axis(values.index))


def to_csv(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""

    def guard(cell: Any) -> Any:
        risky = isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r", "'"))
        return f"'{cell}" if risky else cell

    guarded = table.copy()
    for name in table.select_dtypes(exclude="number"):
        guarded[name] = table[name].map(guard)
    return guarded.to_csv(index=False, float_format="%.12g", lineterminator="\n")


def interval_text(mean: float, half: float, sign: str = "") -> str:
    """Rounds to the digits that the interval supports."""
    if math.isnan(mean):
        return "-"
    scale = half if half > 0 else abs(mean) / 10
    digits = min(max(1 - math.floor(math.log10(scale)), 0), 4) if scale > 0 else 0
    spread = "" if math.isnan(half) else f" \u00b1 {half:.{digits}f}"
    return f"{mean:{sign}.{digits}f}{spread}"


def headlines(summary: pd.DataFrame, baseline: Mapping[str, Any] | None = None) -> pd.DataFrame:
    """Returns the main figures as text: their means, or their differences from `baseline`."""
    differences = bool(baseline)
    for key, value in (baseline or {}).items():
        summary = summary[summary[key] != value]
    table = summary.loc[:, :"failed"].astype(str)
    short = [str(name).rpartition("::")[2] for name in table]
    if len(set(short)) == len(short):
        table.columns = pd.Index(short)
    if not summary["failed"].any():
        del table["failed"]
    for name in _HEADLINES:
        label, factor = FIGURES[name]
        means = summary[f"{name}_diff" if differences else f"{name}_mean"] * factor
        halves = summary[f"{name}_diff_ci95" if differences else f"{name}_ci95"] * factor
        table[label] = [interval_text(m, h, "+" * differences) for m, h in zip(means, halves)]
    return table


def to_text(table: pd.DataFrame) -> str:
    rows = [[str(name) for name in table], *table.astype(str).to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
