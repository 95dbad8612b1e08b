# SPDX-License-Identifier: GPL-2.0-only
"""A summary's main figures as rounded text, for the terminal and the report."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import pandas as pd

from .summary import label_text

# Each column's heading, and the factor that gives the heading's unit.
Columns = Mapping[str, tuple[str, float]]

MAIN: Columns = {
    "delivery_ratio": ("Delivery (%)", 100),
    "delay_mean_s": ("Mean delay (ms)", 1e3),
    "hops_mean": ("Mean hops", 1),
    "control_packets": ("Control packets", 1),
    "control_bytes": ("Control traffic (kB)", 1e-3),
}
PATHS: Columns = {
    "reachable_delivery_ratio": ("Delivery of reachable (%)", 100),
    "worst_flow_delivery_ratio": ("Worst flow (%)", 100),
    "stretch_mean": ("Path stretch", 1),
    "jitter_s": ("Jitter (ms)", 1e3),
    "routing_load": ("Routing load", 1),
    "control_airtime_s": ("Control airtime (s)", 1),
}
ENERGY: Columns = {
    "energy_j": ("Energy used (J)", 1),
    "first_death_s": ("First death (s)", 1),
    "alive": ("Nodes alive", 1),
}


def losses(summary: pd.DataFrame) -> Columns:
    means = summary.filter(regex="^drops_.*_mean$")
    causes = [name.removesuffix("_mean") for name in means.columns[means.any()]]
    return {cause: (cause.removeprefix("drops_").replace("_", " "), 1) for cause in causes}


def measured(summary: pd.DataFrame, columns: Columns) -> Columns:
    """Leaves out the figures that no run has."""
    return {k: v for k, v in columns.items() if f"{k}_n" in summary and summary[f"{k}_n"].any()}


def interval_text(mean: float, half: float, sign: str = "") -> str:
    """Rounds to the digits that the interval supports."""
    if math.isnan(mean):
        return "-"
    half = 0 if half < 1e-9 * abs(mean) else half  # what rounding leaves of equal values
    scale = half if half > 0 else abs(mean) / 10
    digits = min(max(1 - math.floor(math.log10(scale)), 0), 4) if scale > 0 else 0
    spread = "" if math.isnan(half) else f" \u00b1 {half:.{digits}f}"
    rounded = round(mean, digits) or 0.0  # not -0.0
    return f"{rounded:{sign if rounded else ''}.{digits}f}{spread}"


def headlines(
    summary: pd.DataFrame, baseline: Mapping[str, Any] | None = None, columns: Columns = MAIN
) -> pd.DataFrame:
    """Returns means, or differences from `baseline`, each with its count in brackets."""
    keys = list(summary.columns[: list(summary.columns).index("runs")])
    if "variant" in keys:  # its name stands for the keys that follow from it
        varying = summary.groupby("variant")[keys].nunique(dropna=False).max() > 1
        keys = [key for key in keys if key == "variant" or varying[key]]
    short = [key.rpartition("::")[2] for key in keys]
    names = short if len(set(short)) == len(short) else keys
    for key, value in (baseline or {}).items():
        summary = summary[summary[key] != value]
    table = pd.DataFrame({name: summary[key].map(label_text) for name, key in zip(names, keys)})
    if baseline and _partners_need_naming(summary, keys, baseline):
        table["from"] = summary["diff_from"].fillna("-")
    for count in ("runs", "failed", "missing"):
        if count == "runs" or summary[count].any():
            table[count] = summary[count]
    ends = ("diff", "diff_ci95", "diff_n") if baseline else ("mean", "ci95", "n")
    for name, (heading, factor) in columns.items():
        table[heading] = [
            f"{interval_text(mean * factor, half * factor, '+' if baseline else '')} ({count})"
            for mean, half, count in zip(*(summary[f"{name}_{end}"] for end in ends))
        ]
    return table


def _partners_need_naming(
    summary: pd.DataFrame, keys: list[str], baseline: Mapping[str, Any]
) -> bool:
    """They do where a row's labels do not say which of the baseline's rows it is paired with."""
    return summary["diff_from"].nunique() > 0 and any(
        f" {key}=" in f" {partner}" and f" {key}={label_text(own)} " not in f" {partner} "
        for key in keys
        if key not in baseline
        for own, partner in zip(summary[key], summary["diff_from"])
    )


def to_text(table: pd.DataFrame) -> str:
    rows = [[str(name) for name in table], *table.astype(str).to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
