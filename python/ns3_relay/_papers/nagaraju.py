# SPDX-License-Identifier: GPL-2.0-only
"""Nagaraju, Ramachandram and Eswar: AODV with dominant pruning, and their future work."""

from __future__ import annotations

from typing import NamedTuple

import pandas as pd

from .claims import above, below
from .workbench import Workbench, per_seed

_PAUSES = (15, 20, 25, 30)
_PRUNING = ("aodv-dp", "aodv-pdp", "aodv-apdp")
_PANELS = {
    "rreqs": "RREQs sent",
    "delivery": "Delivery (%)",
    "control_packets": "Control packets",
    "delay": "Mean delay (ms)",
}


class _Field(NamedTuple):
    name: str
    nodes: int
    side: int
    duration: float
    first_figure: int


def reproduce(bench: Workbench) -> None:
    if bench.quick:
        fields = [_Field("dense", 40, 500, 35, 2), _Field("sparse", 40, 2000, 60, 6)]
    else:
        fields = [_Field("dense", 160, 500, 35, 2), _Field("sparse", 40, 2000, 120, 6)]
    for field in fields:
        _reproduce_field(bench, field._replace(duration=bench.duration or field.duration))


def _reproduce_field(bench: Workbench, field: _Field) -> None:
    per_pause = 1 if bench.quick else 2
    bench.describe(
        f"{field.name}: {field.nodes} nodes in {field.side} m square for {field.duration:g} s (the "
        f"paper: 900 s), {per_pause * len(_PAUSES)} seeds spread over the pauses. Ours, as the "
        "paper gives none: 802.11b at 2 Mb/s, 10 m/s, 10 flows of one packet a second."
    )
    # Each pause has seeds of its own, so that all pairs of runs are independent.
    runs = pd.concat(
        [
            bench.campaign(
                f"{field.name}-pause{pause}",
                protocol=["aodv", *_PRUNING],
                nodes=field.nodes,
                area=f"{field.side}x{field.side}",
                channel="friis",
                standard="b",
                speed=10,
                pause=pause,
                packet_rate=1,
                traffic_start=5,
                duration=field.duration,
                seed=100 * pause,
                runs=per_pause,
            )
            for pause in _PAUSES
        ],
        ignore_index=True,
    )
    runs["rreqs"] = runs.filter(["rreq_originated", "rreq_relayed"]).sum(axis="columns")
    runs["delivery"] = 100 * runs["delivery_ratio"]
    runs["delay"] = 1e3 * runs["delay_mean_s"]
    for number, (column, label) in enumerate(_PANELS.items(), field.first_figure):
        bench.figure(f"fig{number}", runs, ("pause", "Pause (s)"), {column: label}, "protocol")

    for column, label in _PANELS.items():
        values = per_seed(runs, column, "protocol").reindex(columns=["aodv", *_PRUNING])
        word, accepted = ("higher", above(0)) if column == "delivery" else ("lower", below(0))
        for protocol in _PRUNING if column == "rreqs" else _PRUNING[:1]:
            bench.claim(
                f"{field.name.capitalize()}: {label}, {protocol} less aodv",
                word if protocol == "aodv-dp" else "future work",
                values[protocol] - values["aodv"],
                accepted,
            )
