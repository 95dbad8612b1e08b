# SPDX-License-Identifier: GPL-2.0-only
"""Haerri, Bonnet and Filali (2005): how good MPRs are, and how fast OLSR finds them."""

from .claims import about, above
from .workbench import DEGREE, Workbench, per_seed, ratio

_MPR = "mpr-greedy"


def reproduce(bench: Workbench) -> None:
    _on_graphs(bench)
    _convergence(bench)


def _on_graphs(bench: Workbench) -> None:
    torus = "random:nodes=600,degree={degree},seed={seed},shape=torus"
    keys = {"degree": [10, 20, 40, 80], "seed": bench.seeds(10)}
    sets = bench.graphs("select", torus, selector=[_MPR, "mpr-min-id"], forced=True, **keys)
    floods = bench.graphs("flood", torus, selector=[_MPR, "mpr-cds"], floods=30, **keys)
    sets["forced"] = 100 * sets["forced_share"]
    bench.figure("sets", sets, DEGREE, {"mean_size": "Set size", "forced": "Forced members (%)"})
    bench.figure("floods", floods, DEGREE, {"mean_transmitters": "Transmitters"})
    bench.claim("MPRs that are forced (%)", "75", per_seed(sets, "forced")[_MPR], about(75))
    larger = ratio(sets, "mean_size", "mpr-min-id", _MPR)
    bench.claim("Set size, min-id / greedy", "far larger", larger, above(1.5))
    alike = ratio(floods, "mean_transmitters", "mpr-cds", _MPR)
    bench.claim("Transmitters, MPR-CDS / MPR", "about 1", alike, about(1))


def _convergence(bench: Workbench) -> None:
    nodes, degrees = (20, [6, 12]) if bench.quick else (40, [6, 12, 18])
    seeds = bench.seeds(5)
    bench.describe(
        f"graphs of 600 nodes on a torus; OLSR on {nodes} nodes over 802.11a for 25 s, degrees "
        f"{degrees}, {len(seeds)} seeds (the paper gives no sizes)."
    )
    runs = bench.campaign(
        "olsr",
        protocol="olsr",
        nodes=nodes,
        degree=degrees,
        speed=[0, 5],
        flows=[0, 10],
        traffic_start=1,
        duration=25,
        convergence=True,
        runs=len(seeds),
    ).rename(columns=lambda name: name.removeprefix("convergence_"))
    runs["condition"] = [
        ("static" if speed == 0 else f"{speed} m/s") + (", traffic" if flows else "")
        for speed, flows in zip(runs["speed"], runs["flows"])
    ]
    runs["correct"] = 100 * runs["correct_neighbors_share"]
    figures = {
        "fig1a": {"symmetric_s": "Links symmetric (s)", "stable_mpr_s": "MPRs stable (s)"},
        "fig1b": {"recomputations": "MPR computations", "mpr_changes": "MPR changes"},
        "consistency": {
            "disagreement_s": "Selectors lag MPRs (s)",
            "loss_disagreement_s": "Lag after a lost HELLO (s)",
            "loss_disagreements": "Lags from lost HELLOs",
            "correct": "Time with right neighbours (%)",
        },
    }
    for name, panels in figures.items():
        bench.figure(name, runs, DEGREE, panels, series="condition")

    for claim, column, value in [
        ("Time to symmetric links (s)", "symmetric_s", 3),
        ("Time to stable MPRs (s)", "stable_mpr_s", 4),
        ("MPR computations until stable", "recomputations", 7),
    ]:
        samples = per_seed(runs, column, "condition")["static"]
        bench.claim(claim, f"about {value}", samples, about(value))
    correct = per_seed(runs, "correct", "condition")
    worse = correct["static"] - correct["5 m/s, traffic"]
    bench.claim(
        "Time with wrong neighbours, added by motion and traffic (%)", "more", worse, above(0)
    )
