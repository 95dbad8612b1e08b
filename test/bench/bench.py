# SPDX-License-Identifier: GPL-2.0-only
"""Runs each pair side by side, one run at a time, and prints times, ratios and peak memory.

python test/bench/bench.py [NAME ...]    # all by default; olsr-400 takes a quarter of an hour
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import ns3_relay

PACKAGE = Path(ns3_relay.__file__).parent
USUAL = {"degree": 20, "speed": 5, "flows": 10, "duration": 30}


class Timing(NamedTuple):
    label: str
    seconds: float
    megabytes: float
    remark: str = ""


def measure(label, command):
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{label} failed")
    return Timing(label, time.perf_counter() - started, usage.ru_maxrss / 1024), output


def flags(keys):
    return [f"--{key}={value}" for key, value in keys.items()]


def protocols(*names, **keys):
    for name in names:
        command = [PACKAGE / "relay-scenario", *flags({**USUAL, **keys, "protocol": name})]
        timing, output = measure(name, command)
        result = json.loads(output)
        remark = (
            f"delivers {result['delivery_ratio']:.1%}, {result['control_packets']} control packets"
        )
        yield timing._replace(remark=remark)


def selection():
    keys = {
        "topology": "random:nodes=10000,degree=2000",
        "selector": "mpr-greedy",
        "summary": "true",
    }
    for threads in (1, os.cpu_count()):
        command = [PACKAGE / "relay-graph", *flags({**keys, "threads": threads})]
        yield measure(f"{threads} thread(s)", command)[0]


def campaign():
    keys = {**USUAL, "nodes": 20}
    program = f"'{PACKAGE}/relay-scenario' {' '.join(flags(keys))} --seed={{}}"
    yield measure(
        "xargs -P", ["sh", "-c", f"seq 100 | xargs -P {os.cpu_count()} -I{{}} {program}"]
    )[0]
    with tempfile.TemporaryDirectory() as out:
        words = [flag.lstrip("-") for flag in flags({**keys, "runs": 100})]
        yield measure(
            "compare", [sys.executable, "-m", "ns3_relay", "compare", *words, "--out", out]
        )[0]


BENCHMARKS = {
    "selection": selection(),
    "campaign": campaign(),
    "aodv-200": protocols("ns3-aodv", "aodv", nodes=200),
    "pdp-200": protocols("ns3-aodv", "aodv-pdp", nodes=200, degree=30, flows=20),
    "olsr-200": protocols("ns3-olsr", "olsr", nodes=200),
    "olsr-400": protocols("ns3-olsr", "olsr", "olsr-qans", nodes=400),
    "olsr-1000": protocols("olsr", nodes=1000),
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(BENCHMARKS):
        sys.exit(f"the benchmarks are {', '.join(BENCHMARKS)}")
    for benchmark in sys.argv[1:] or BENCHMARKS:
        first = None
        for row in BENCHMARKS[benchmark]:
            first = first or row
            print(
                f"{benchmark:10} {row.label:12} {row.seconds:7.1f} s {row.megabytes:6.0f} MB  "
                f"speed x{first.seconds / row.seconds:<5.2f} {row.remark}",
                flush=True,
            )
