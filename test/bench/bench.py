# SPDX-License-Identifier: GPL-2.0-only
"""Runs the rows of each benchmark one at a time, and prints CPU time, ratios and peak memory.

python test/bench/bench.py [NAME ...] [KEY=VALUE ...] [--json]

All run by default; ns3-olsr-400 takes over 20 minutes. A key such as duration=20 is given to every
simulation but those against ns-2. With --json, each row is a line of JSON.
"""

import json
import math
import os
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import ns3_relay

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

PACKAGE = Path(ns3_relay.__file__).parent
HERE = Path(__file__).parent
EXAMPLES = HERE.parents[1] / "examples"
GIVEN = dict(word.split("=", 1) for word in sys.argv[1:] if "=" in word)
USUAL = {"degree": 20, "speed": 5, "flows": 10, "duration": 30}
IDLE = {"protocol": "aodv", "flows": 0, "duration": 5}


class Timing(NamedTuple):
    label: str
    seconds: float
    megabytes: float
    remark: str = ""
    gain: float = 0  # if it is not over the benchmark's first row
    frame_seconds: float = 0  # compared in place of the whole time
    radio: str = "none"


def measure(label, command):
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{label} failed")
    return Timing(label, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024), output


def ours(program, keys):
    return [PACKAGE / program, *(f"--{key}={value}" for key, value in keys.items())]


def simulate(label, keys):
    """Remarks on the delivery or, in a run without data, on the cost of a frame."""
    timing, output = measure(label, ours("relay-scenario", keys))
    result = json.loads(output)
    timing = timing._replace(radio=keys.get("radio", "wifi"))
    if result["offered"]:
        return timing._replace(remark=f"delivers {result['delivery_ratio']:.1%}")
    # Building the network is no part of a frame's cost, and would hide it in a small run.
    start, _ = measure(label, ours("relay-scenario", {**keys, "duration": 0.001}))
    cost = (timing.seconds - start.seconds) / result["control_packets"]
    remark = f"{1e6 * cost:.0f} \u00b5s a frame, after {start.seconds:.1f} s to start"
    return timing._replace(remark=remark, frame_seconds=cost)


def scenarios(shared, *rows):
    for row in rows:
        label = " ".join(f"{key}={value}" for key, value in row.items())
        yield simulate(label, {**USUAL, **shared, **row, **GIVEN})


def plain_keys(path):
    """Returns the keys of a campaign file that are the same in all its runs."""
    campaign = tomllib.loads(path.read_text())
    keys = {**campaign, **campaign.get("variants", {}).get(campaign.get("baseline"), {})}
    return {
        key: str(value).lower() if isinstance(value, bool) else value
        for key, value in keys.items()
        if key not in ("runs", "baseline") and not isinstance(value, (list, dict))
    }


def regimes():
    """One run of each file's baseline."""
    rows = []
    for path in sorted(EXAMPLES.glob("regime-*.toml")):
        keys = {**plain_keys(path), **GIVEN}
        if keys.get("standard", "a") in ("a", "b", "g", "p"):
            slow, fast = (simulate(path.stem, {**keys, "radio": r}) for r in ("wifi", "fast"))
            remark = f"{fast.remark}; Wi-Fi takes {slow.seconds:.1f} s and {slow.remark}"
            rows.append(fast._replace(remark=remark, gain=slow.seconds / fast.seconds))
            yield rows[-1]
    yield Timing(
        "all",
        sum(row.seconds for row in rows),
        max(row.megabytes for row in rows),
        "the speed is a geometric mean",
        statistics.geometric_mean(row.gain for row in rows),
        radio="fast",
    )


def write_waypoints(path, seconds, draws):
    """The classic study's 50 nodes, without pauses, in ns-2's format."""
    with path.open("w") as file:
        for node in range(50):
            here, now = (draws.uniform(1, 1499), draws.uniform(1, 299)), 0
            for axis, value in zip("XYZ", (*here, 0)):
                print(f"$node_({node}) set {axis}_ {value}", file=file)
            while now < seconds:
                x, y, speed = draws.uniform(1, 1499), draws.uniform(1, 299), draws.uniform(0, 20)
                print(f'$ns_ at {now} "$node_({node}) setdest {x} {y} {speed}"', file=file)
                here, now = (x, y), now + math.dist(here, (x, y)) / speed


def classic(seconds):
    if not shutil.which("ns"):
        print("ns-2 is left out: it needs the command ns, from Debian's ns2", file=sys.stderr)
        return
    draws = random.Random(1)
    pairs = [(*draws.sample(range(50), 2), draws.uniform(0, 180)) for _ in range(20)]
    with tempfile.TemporaryDirectory() as folder:
        movement, flows = Path(folder, "movement.tcl"), Path(folder, "flows.csv")
        write_waypoints(movement, seconds, draws)
        flows.write_text("source,target,start\n" + "".join(f"{a},{b},{t}\n" for a, b, t in pairs))
        timing, output = measure(
            "ns-2", ["ns", HERE / "classic.tcl", movement, flows, f"{seconds}"]
        )
        delivered = int(output.partition("delivered")[2].split()[0])
        offered = sum(math.ceil(4 * (seconds - start)) for *_, start in pairs)
        yield timing._replace(remark=f"delivers {delivered / offered:.1%}", radio="ns-2's")
        study = plain_keys(EXAMPLES / "broch.toml")
        radio = ("standard", "rate", "channel", "range", "sense_range")
        keys = {key: study[key] for key in (*radio, "packet_size", "packet_rate")}
        keys["ns3::relay::AodvRoutingProtocol::EnableHello"] = "false"
        keys.update(protocol="aodv", radio="fast", mobility=movement, traffic=flows)
        yield simulate("protocol=aodv", {**keys, "presence": "always", "duration": seconds})


def selection():
    keys = {
        "topology": "random:nodes=10000,degree=2000",
        "selector": "mpr-greedy",
        "summary": "true",
        "threads": 1,
    }
    yield measure("mpr-greedy", ours("relay-graph", keys))[0]


def reading():
    subprocess.run([sys.executable, HERE / "reading.py"], check=True)
    yield from ()


THEIRS = {"protocol": "ns3-olsr", "culling": "false"}
OURS = [{"protocol": "olsr", "culling": "false"}, {"protocol": "olsr"}]
FAST = {"protocol": "olsr", "radio": "fast"}
SIZES = [{"nodes": 250, "duration": 30}, {"nodes": 20_000, "duration": 3}]
BENCHMARKS = {
    "ns-2": classic(200),
    "ns-2-900": classic(900),
    "regimes": regimes(),
    "fast-disk": scenarios({**IDLE, "radio": "fast"}, *SIZES),
    "fast-fading": scenarios({**IDLE, "radio": "fast", "channel": "fading"}, *SIZES),
    "olsr-200": scenarios({"nodes": 200}, THEIRS, *OURS, FAST),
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
    names = [word for word in sys.argv[1:] if "=" not in word and word != "--json"]
    if not set(names) <= set(BENCHMARKS):
        sys.exit(f"the benchmarks are {', '.join(BENCHMARKS)}")
    for benchmark in names or BENCHMARKS:
        first = None
        for row in BENCHMARKS[benchmark]:
            first = first or row
            cost, first_cost = (one.frame_seconds or one.seconds for one in (row, first))
            gain = row.gain or first_cost / cost
            print(
                json.dumps(row._replace(gain=gain)._asdict())
                if "--json" in sys.argv
                else f"{benchmark:12} {row.label:32} {row.seconds:7.1f} s {row.megabytes:6.0f} MB  "
                f"speed x{gain:<5.2f} {row.remark}",
                flush=True,
            )
