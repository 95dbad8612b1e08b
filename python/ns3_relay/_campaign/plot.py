# SPDX-License-Identifier: GPL-2.0-only
"""Draws a campaign's figures from its runs.csv:  python plot.py [FOLDER]

Each campaign folder has a copy of this script, which is yours to edit and is never overwritten.
It needs matplotlib, pandas and SciPy, and nothing of ns-3.
"""

from __future__ import annotations

import io
import math
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import stdtrit

# Each column's label, and the factor that gives the label's unit.
FIGURES = {
    "delivery_ratio": ("Delivery (%)", 100.0),
    "delay_mean_s": ("Mean delay (ms)", 1e3),
    "hops_mean": ("Mean hops", 1.0),
    "control_packets": ("Control packets", 1.0),
    "control_bytes": ("Control traffic (kB)", 1e-3),
    "control_airtime_s": ("Control airtime (s)", 1.0),
}
OVERVIEW = ("delivery_ratio", "delay_mean_s", "control_bytes", "control_packets")
KEY_LABELS = {
    "nodes": "Nodes",
    "degree": "Degree (neighbours)",
    "speed": "Speed (m/s)",
    "pause": "Pause (s)",
    "range": "Range (m)",
    "rate": "Rate (Mb/s)",
    "battery": "Battery (J)",
    "flows": "Flows",
    "packet_size": "Packet size (B)",
    "packet_rate": "Packet rate (1/s)",
    "traffic_start": "Traffic start (s)",
    "duration": "Duration (s)",
}
STYLE: Any = {
    "font.size": 8.5,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "0.92",
    "legend.frameon": False,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,
    "text.parse_math": False,  # a name with dollar signs stays a name
}
# Okabe and Ito's colours. Markers and dashes repeat the distinction for grey print.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9")
MARKERS = "os^DvP*X"
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))


def half_width(sample: pd.Series[float]) -> float:
    """Returns half of the 95% interval of the mean, by Student's t."""
    count = sample.count()
    return float(stdtrit(count - 1, 0.975) * sample.std() / count**0.5) if count > 1 else math.nan


def swept_keys(runs: pd.DataFrame) -> list[str]:
    return list(runs.columns[: list(runs.columns).index("seed")])


def name_rows(runs: pd.DataFrame, keys: Sequence[str]) -> pd.Series[str]:
    def part(key: str, value: Any) -> str:
        shown = f"{value:g}" if isinstance(value, float) else str(value)
        return shown if key == "protocol" else f"{key.rpartition('::')[2]}={shown}"

    rows = runs[list(keys)].itertuples(index=False)
    return pd.Series([", ".join(map(part, keys, row)) for row in rows], index=runs.index)


def draw_lines(axes: Axes, x: pd.Series[float], y: pd.Series[float], names: pd.Series[str]) -> None:
    """Draws a line for each name, through the means at each x, with their intervals."""
    for index, (name, values) in enumerate(y.groupby(names, sort=False)):
        points = values.groupby(x)
        means = points.mean()
        axes.errorbar(
            means.index,
            means,
            yerr=points.agg(half_width).fillna(0),
            label=f" {name}" if str(name).startswith("_") else name,  # a legend hides "_..."
            color=COLOURS[index % len(COLOURS)],
            marker=MARKERS[index % len(MARKERS)],
            linestyle=DASHES[index % len(DASHES)],
            markersize=4,
            linewidth=1.1,
            elinewidth=0.7,
            capsize=2,
        )


def draw_dots(axes: Axes, values: pd.Series[float], names: pd.Series[str]) -> None:
    """Draws a row for each name: the runs in grey, and their mean with its interval."""
    groups = values.groupby(names, sort=False)
    means = groups.mean()
    rows = {name: row for row, name in enumerate(means.index)}
    axes.scatter(values, names.map(rows) + 0.25, marker="|", s=14, color="0.55", linewidths=0.7)
    errors = groups.agg(half_width).fillna(0)
    axes.errorbar(means, range(len(rows)), xerr=errors, fmt="o", ms=4, capsize=2, color=COLOURS[0])
    axes.set_yticks(range(len(rows)), list(rows))
    axes.set_ylim(len(rows) - 0.4, -0.5)


def add_legend(figure: Figure) -> None:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    per_row = max(1, int(figure.get_figwidth() * 13 / (max(map(len, labels), default=0) + 8)))
    figure.set_figheight(figure.get_figheight() + 0.18 * math.ceil(len(labels) / per_row))
    figure.legend(handles, labels, loc="outside upper center", ncols=per_row, handlelength=3)


def draw(runs: pd.DataFrame, columns: Sequence[str]) -> Figure:
    """The first swept key that is a number goes along the x axis."""
    keys = [key for key in swept_keys(runs) if runs[key].nunique() > 1]
    x = next((key for key in keys if pd.api.types.is_numeric_dtype(runs[key])), None)
    names = name_rows(runs, [key for key in keys if key != x] or ["protocol"])
    across = min(len(columns), 2)
    down = math.ceil(len(columns) / across)
    width = 3.3 * across + (0 if x else 0.06 * min(names.str.len().max(), 100) - 0.2)
    height = 2.4 if x else min(0.7 + 0.21 * names.nunique(), 100)
    figure = Figure(figsize=(width, height * down + 0.2), layout="constrained")
    grid = figure.subplots(down, across, squeeze=False, sharey=x is None)
    for axes, column in zip(grid.flat, columns):
        label, factor = FIGURES[column]
        values = runs[column] * factor
        if x:
            draw_lines(axes, runs[x], values, names)
            axes.set(xlabel=KEY_LABELS.get(x, x.rpartition("::")[2]), ylabel=label)
        else:
            draw_dots(axes, values, names)
            axes.set_xlabel(label)
        limits = axes.set_ylim if x else axes.set_xlim
        low, high = limits()
        if column == "delivery_ratio":
            limits(max(low, -1), min(high, 101))
        else:
            limits(0, high if high > 0 else 1)
    if x:
        add_legend(figure)
    counts = runs.groupby(swept_keys(runs)).size()
    seeds = str(counts.min()) + (f" to {counts.max()}" if counts.max() > counts.min() else "")
    caption = f"Means with 95% intervals; seeds: {seeds}" + ("" if x else "; a tick for each run")
    figure.supxlabel(caption, fontsize=7, color="0.35")
    return figure


def to_files(name: str, figure: Figure) -> Iterator[tuple[str, bytes]]:
    for kind, metadata in (("png", None), ("pdf", {"CreationDate": None})):
        content = io.BytesIO()
        figure.savefig(content, format=kind, metadata=metadata)
        figure.set_layout_engine("none")  # the layout is slow, and once is enough
        yield f"{name}.{kind}", content.getvalue()


def draw_all(runs: pd.DataFrame) -> dict[str, bytes]:
    """Returns the figures' files by name; none if no run is done."""
    done = runs[runs["status"] == "done"]
    contents = {"overview": OVERVIEW, **{column: (column,) for column in FIGURES}}
    files: dict[str, bytes] = {}
    with matplotlib.rc_context(STYLE):
        for name, columns in contents.items() if len(done) else ():
            files.update(to_files(name, draw(done, columns)))
    return files


def main(folder: Path) -> None:
    empty_is_missing = {column: [""] for column in FIGURES}
    runs = pd.read_csv(folder / "runs.csv", keep_default_na=False, na_values=empty_is_missing)
    for key in swept_keys(runs):
        if not pd.api.types.is_numeric_dtype(runs[key]):
            runs[key] = runs[key].astype(str).str.removeprefix("'")  # a guard for spreadsheets
    for name, content in draw_all(runs).items():
        (folder / name).write_bytes(content)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
