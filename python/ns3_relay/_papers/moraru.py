# SPDX-License-Identifier: GPL-2.0-only
"""Moraru and Simplot-Ryl (2005): QANS against QOLSR."""

from .claims import about, above, below
from .workbench import DEGREE, Workbench, per_seed, ratio

_MPR = "mpr-greedy"


def reproduce(bench: Workbench) -> None:
    degrees = [10, 20, 30] if bench.quick else [10, 15, 20, 25, 30]
    seeds = bench.seeds(10)
    bench.describe(f"200 nodes, link values 1 to 100, degrees {degrees}, {len(seeds)} seeds.")
    rows = bench.graphs(
        "paths",
        "random:nodes=200,degree={degree},seed={seed}",
        metric=["bandwidth", "delay"],
        selector=["qans", "qolsr", _MPR],
        degree=degrees,
        seed=seeds,
    )
    rows["optimal"] = 100 * rows["optimal_share"]
    width, delay = (rows[rows["metric"] == metric] for metric in ("bandwidth", "delay"))
    size, stretch = {"mean_size": "Set size"}, {"path_stretch": "Hops / fewest hops"}
    optimal = {"optimal": "Optimal paths (%)"}
    for name, part, panels in [
        ("fig3", width, size),
        ("fig4", delay, size),
        ("fig5", width[width["selector"] != "qans"], {"mean_size": "Flooding set size"}),
        ("fig6", width, {"path_value": "Path bandwidth (Mb/s)", **optimal}),
        ("fig7", delay, {"path_value": "Path delay (ms)", **optimal}),
        ("fig8", width, stretch),
        ("fig9", delay, stretch),
    ]:
        bench.figure(name, part, DEGREE, panels)

    dense = delay[delay["degree"] >= 20]
    gains = {
        "Bandwidth: QANS set smaller": (12, 1 - ratio(width, "mean_size", "qans", "qolsr")),
        "Delay: QOLSR set smaller": (18, 1 - ratio(delay, "mean_size", "qolsr", "qans")),
        "QANS paths wider": (8, ratio(width, "path_value", "qans", "qolsr") - 1),
        "QANS paths faster, degree 20 up": (30, 1 - ratio(dense, "path_value", "qans", "qolsr")),
    }
    for claim, (value, share) in gains.items():
        bench.claim(f"{claim} (%)", str(value), 100 * share, about(value))
    flooding = ratio(width, "mean_size", _MPR, "qolsr")
    bench.claim("Flooding set, MPR / QOLSR", "smaller", flooding, below(1))
    bench.claim(
        "QANS paths that are optimal (%)", "100", per_seed(rows, "optimal")["qans"], above(99.99)
    )
    longer = ratio(width, "path_stretch", "qans", "qolsr")
    bench.claim("Bandwidth: path length, QANS / QOLSR", "longer", longer, above(1))
    shorter = ratio(delay[delay["degree"] == degrees[-1]], "path_stretch", "qans", "qolsr")
    bench.claim("Delay: path length, QANS / QOLSR, densest", "shorter", shorter, below(1))
