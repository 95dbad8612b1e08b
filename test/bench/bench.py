# SPDX-License-Identifier: GPL-2.0-only
"""Runs the rows of each benchmark one at a time, and prints CPU time, ratios and peak memory.

python test/bench/bench.py [NAME ...]    # all by default; ns3-olsr-400 takes over 20 minutes
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import ns3_relay

PACKAGE = Path(ns3_relay.__file__).parent
USUAL = {"degree": 20, "speed": 5, "flows": 10, "duration": 30}
IDLE = {"protocol": "aodv", "flows": 0, "duration": 5}


class Timing(NamedTuple):
    label: str
    seconds: float
    megabytes: float
    remark: str = ""


def measure(label, program, keys):
    command = [PACKAGE / program, *(f"--{key}={value}" for key, value in keys.items())]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{label} failed")
    return Timing(label, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024), output


def scenarios(shared, *rows):
    for row in rows:
        label = " ".join(f"{key}={value}" for key, value in row.items())
        timing, output = measure(label, "relay-scenario", {**USUAL, **shared, **row})
        result = json.loads(output)
        if result["offered"]:
            remark = f"delivers {result['delivery_ratio']:.1%}"
        else:
            remark = f"{1e6 * timing.seconds / result['control_packets']:.0f} us a frame"
        yield timing._replace(remark=remark)


def selection():
    keys = {
        "topology": "random:nodes=10000,degree=2000",
        "selector": "mpr-greedy",
        "summary": "true",
        "threads": 1,
    }
    yield measure("mpr-greedy", "relay-graph", keys)[0]


def reading():
    subprocess.run([sys.executable, Path(__file__).with_name("reading.py")], check=True)
    yield from ()


THEIRS = {"protocol": "ns3-olsr", "culling": "false"}
OURS = [{"protocol": "olsr", "culling": "false"}, {"protocol": "olsr"}]
BENCHMARKS = {
    "olsr-200": scenarios({"nodes": 200}, THEIRS, *OURS),
    "olsr-400": scenarios({"nodes": 400}, *OURS),
    "ns3-olsr-400": scenarios({"nodes": 400}, THEIRS, OURS[-1]),
    "aodv-1000": scenarios({**IDLE, "nodes": 1000}, {"culling": "false"}, {"culling": "true"}),
    "frame": scenarios(IDLE, {"nodes": 250}, {"nodes": 4000}),
    "pdp-5000": scenarios(
        {"protocol": "aodv-pdp", "flows": 20, "progress": "true"}, {"nodes": 5000}
    ),
    "selection": selection(),
    "reading": reading(),
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(BENCHMARKS):
        sys.exit(f"the benchmarks are {', '.join(BENCHMARKS)}")
    for benchmark in sys.argv[1:] or BENCHMARKS:
        first = None
        for row in BENCHMARKS[benchmark]:
            first = first or row
            print(
                f"{benchmark:12} {row.label:32} {row.seconds:7.1f} s {row.megabytes:6.0f} MB  "
                f"speed x{first.seconds / row.seconds:<5.2f} {row.remark}",
                flush=True,
            )
