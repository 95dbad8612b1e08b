# SPDX-License-Identifier: GPL-2.0-only
"""Nguyen and Minet (2006): how the number of QoS MPRs grows with density."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .claims import about, above
from .workbench import DEGREE, Workbench, ratio

_TORUS = "random:nodes={nodes},degree={degree},seed={seed},shape=torus"
_MPR, _QOS = "mpr-pruned", "qos-mpr"
_PAPERS_CONSTANT = 0.15


def reproduce(bench: Workbench) -> None:
    nodes = 2500 if bench.quick else 10_000
    degrees = [10, 20, 50, 100, 200, 500, *([] if bench.quick else [1000, 2000])]
    bench.describe(
        f"{nodes} nodes on a torus, densities {degrees[0]} to {degrees[-1]}, 3 seeds; floods on "
        "1000 nodes. Growth is the slope on log-log axes from density 100 up."
    )
    keys = {"selector": [_MPR, _QOS], "metric": "energy"}  # a random value for each node
    sets = bench.graphs("select", _TORUS, nodes=nodes, degree=degrees, seed=bench.seeds(3), **keys)
    sets["selectors"] = sets["mean_size"] * nodes / sets["chosen_count"]
    panels = {"mean_size": "Relays a node", "selectors": "Selectors a relay"}
    bench.figure("fig2", sets, DEGREE, panels, log_x=True)

    qos = sets[sets["selector"] == _QOS]
    growth = np.cbrt(qos["degree"]) * np.log(qos["degree"])
    formula = qos.assign(
        selector="formula, c = 0.15", chosen_count=nodes * (1 - np.exp(-_PAPERS_CONSTANT * growth))
    )
    chosen = pd.concat([qos, formula], ignore_index=True)
    bench.figure("fig3", chosen, DEGREE, {"chosen_count": "Nodes chosen"}, log_x=True)

    third = about(1 / 3)
    bench.claim("Growth of MPRs", "1/3", _growth(sets, _MPR, "mean_size"), third)
    sets["per_log"] = sets["mean_size"] / np.log(sets["degree"])
    bench.claim("Growth of QoS MPRs / log n", "1/3", _growth(sets, _QOS, "per_log"), third)
    densest = qos[qos["degree"] == degrees[-1]]
    balance = densest["selectors"] / densest["mean_size"]
    bench.claim("Selectors a QoS MPR / QoS MPRs a node, densest", "about 1", balance, about(1))
    fit = ratio(chosen, "chosen_count", _QOS, "formula, c = 0.15")
    bench.claim("Nodes chosen / T(1 - exp(-0.15 f(n)))", "about 1", fit, about(1))
    _floods(bench)


def _floods(bench: Workbench) -> None:
    rows = bench.graphs(
        "flood",
        _TORUS,
        nodes=1000,
        degree=[10, 20, 50, 100, 150, 200],
        selector=[_MPR, _QOS],
        seed=bench.seeds(10),
        metric="energy",
        floods=50,
    )
    rows["relays"] = rows["mean_transmitters"] - 1
    panel = {"relays": "Retransmissions a flood"}
    bench.figure("fig4", rows[rows["selector"] == _QOS], DEGREE, panel)
    bench.figure("fig5", rows, DEGREE, panel)
    bench.claim(
        "Retransmissions, QoS MPR / MPR", "more", ratio(rows, "relays", _QOS, _MPR), above(1)
    )
    # A factor of log n is known up to a constant, so it is tested by how it grows.
    at = {n: ratio(rows[rows["degree"] == n], "relays", _QOS, _MPR) for n in (20, 200)}
    expected = np.log(200) / np.log(20)
    claim = "That factor at density 200 / at 20"
    bench.claim(claim, f"{expected:.2f} (log n)", at[200] / at[20], about(expected))


def _growth(rows: pd.DataFrame, selector: str, column: str) -> pd.Series[float]:
    dense = rows[(rows["selector"] == selector) & (rows["degree"] >= 100)]
    return pd.Series(
        np.polyfit(np.log(part["degree"]), np.log(part[column]), 1)[0]
        for _, part in dense.groupby("seed")
    )
