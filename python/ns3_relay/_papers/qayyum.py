# SPDX-License-Identifier: GPL-2.0-only
"""Qayyum, Viennot and Laouiti (2000): MPR flooding against pure flooding, under loss."""

import numpy as np

from .claims import about, above, below
from .workbench import Workbench, per_seed, ratio

_LOSS = ("loss", "Probability of reception error")
_MPR = "mpr-greedy"


def reproduce(bench: Workbench) -> None:
    side, floods = (16, 32) if bench.quick else (32, 256)
    seeds = bench.seeds(4)
    radii = [1.5, 2, 3, 4]
    bench.describe(
        f"{side}x{side} grid, radii {radii} (the paper gives none), "
        f"{len(seeds)} seeds of {floods} random sources at each loss."
    )
    rows = bench.graphs(
        "flood",
        f"grid:side={side},radius={{radius}}",
        radius=radii,
        selector=["all", _MPR],
        loss=[0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1],
        seed=seeds,
        floods=floods,
    )
    rows["reach"] = 100 * rows["mean_reached"] / side**2
    rows["complete"] = 100 * rows["complete_share"]
    rows["duplicates"] = rows["mean_duplicates"] / side**2
    figures = {
        "fig4": {"mean_completion_slot": "Last first copy (slot)", "mean_last_slot": "End (slot)"},
        "fig5": {"mean_transmitters": "Transmitters", "duplicates": "Duplicates a node"},
        "fig6": {"reach": "Nodes reached (%)", "complete": "Floods that reach all (%)"},
    }
    for name, panels in figures.items():
        bench.figure(name, rows, _LOSS, panels, by="radius")

    usual = rows[rows["loss"] <= 0.2]
    for claim, paper_value, column, accepted in [
        ("Time to reach all, MPR / pure", "less", "mean_completion_slot", below(1)),
        ("Time until activity ends, MPR / pure", "about 0.5", "mean_last_slot", about(0.5)),
        ("Transmitters, MPR / pure", "far fewer", "mean_transmitters", below(0.5)),
        ("Duplicates, MPR / pure", "far fewer", "duplicates", below(0.5)),
    ]:
        bench.claim(claim, paper_value, ratio(usual, column, _MPR, "all"), accepted)
    for radius, part in rows[rows["loss"] == 0.2].groupby("radius"):
        reach = per_seed(part, "reach")[_MPR]
        bench.claim(f"MPR's reach at 20% loss, radius {radius:g} (%)", "no loss", reach, above(99))

    sizes = bench.graphs(
        "select",
        "random:nodes=300,degree=20,seed={seed},shape=torus",
        selector=[_MPR, "mpr-optimal"],
        seed=bench.seeds(10),
    )
    excess = ratio(sizes, "mean_size", _MPR, "mpr-optimal")
    bench.claim("Set size, greedy / optimal, degree 20", "at most log n", excess, below(np.log(20)))
