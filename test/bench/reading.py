# SPDX-License-Identifier: GPL-2.0-only
"""Times the reading of topologies and traces, from the command's start to its end.

python test/bench/reading.py [NAME ...] [--before FOLDER] [--quick]

Each file is read at one size and at ten times that. FOLDER holds the package ns3_relay of another
release, which then reads the smaller size for comparison. Times are CPU seconds of Python and the
programs together, and memory is the peak of the largest process.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

VEHICLES = 100


def links(count, draws):
    """Ten links from each node, and at most 40,000 nodes."""
    nodes = max(min(count // 10, 40_000), 30)
    for i in range(count):
        source = i % nodes
        yield f"n{source}", f"n{(source + 1 + i // nodes) % nodes}", draws.uniform(1, 54)


def write_csv(file, scale, draws):
    file.write("source,target,bandwidth,delay\n")
    for source, target, value in links(int(100_000 * scale), draws):
        file.write(f"{source},{target},{value:.2f},{draws.uniform(0.1, 9):.2f}\n")


def write_json(file, scale, draws):
    file.write('{"type": "NetworkGraph", "metric": "ETX", "links": [')
    for i, (source, target, value) in enumerate(links(int(100_000 * scale), draws)):
        link = {"source": source, "target": target, "cost": round(value, 3)}
        file.write(("," if i else "") + "\n" + json.dumps(link))
    file.write("]}\n")


def steps(count, draws):
    for time in range(count):
        places = [(draws.uniform(0, 3000), draws.uniform(0, 3000)) for _ in range(VEHICLES)]
        yield time, [(f"{x:.2f}", f"{y:.2f}") for x, y in places]


def write_ns2(file, scale, draws):
    for time, places in steps(int(1600 * scale), draws):
        for node, (x, y) in enumerate(places):
            if time == 0:
                file.write(f"$node_({node}) set X_ {x}\n$node_({node}) set Y_ {y}\n")
            file.write(f'$ns_ at {time}.0 "$node_({node}) setdest {x} {y} 13.89"\n')


def write_fcd(file, scale, draws):
    file.write("<fcd-export>\n")
    for time, places in steps(int(700 * scale), draws):
        file.write(f'    <timestep time="{time}.00">\n')
        for node, (x, y) in enumerate(places):
            file.write(
                f'        <vehicle id="car{node}" x="{x}" y="{y}" angle="90.00" type="car" '
                'speed="13.89" pos="5.10" lane="main_0" slope="0.00"/>\n'
            )
        file.write("    </timestep>\n")
    file.write("</fcd-export>\n")


STUDY = ["graph", "select", "{}", "--selector", "all", "--summary", "--threads", "1"]
RUN = ["run", "mobility={}", "protocol=aodv", "flows=0", "duration=0.01"]
FORMATS = {
    "csv": (write_csv, STUDY),
    "json": (write_json, STUDY),
    "ns2": (write_ns2, RUN),
    "fcd": (write_fcd, RUN),
}


def measure(words, path, package=None):
    """Returns CPU seconds and megabytes, or None if the file is refused."""
    command = [sys.executable, "-m", "ns3_relay", *(word.format(path) for word in words)]
    environment = {**os.environ, "PYTHONPATH": str(package)} if package else None
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, env=environment, stdout=quiet, stderr=quiet) as process:
        _, status, usage = os.wait4(process.pid, 0)
    return None if status else (usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)


def show(name, path, label, cost, remark):
    size = path.stat().st_size / 1e6
    print(
        f"reading {name:4} {size:5.1f} MB {label:6} {cost[0]:6.2f} s {cost[1]:5.0f} MB  {remark}",
        flush=True,
    )


def benchmark(name, folder, before, scales):
    write, words = FORMATS[name]
    path = folder / f"input.{name}"
    with path.open("w") as file:
        write(file, 0.002, random.Random(1))
    show(name, path, "", measure(words, path), "what starting the command costs")
    first = None
    for scale in scales:
        with path.open("w") as file:
            write(file, scale, random.Random(1))
        cost = measure(words, path) or sys.exit(f"reading {name} failed")
        show(name, path, "", cost, f"{cost[0] / first[0]:.1f} times the time" if first else "")
        if before and not first and (old := measure(words, path, before)):
            show(name, path, "before", old, f"{old[0] / cost[0]:.1f} times the time")
        first = first or cost


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(FORMATS))
    parser.add_argument("--before", type=Path, metavar="FOLDER")
    parser.add_argument("--quick", action="store_true", help="only the smaller size")
    options = parser.parse_args()
    if not set(options.names) <= set(FORMATS):
        parser.error(f"the formats are {', '.join(FORMATS)}")
    with tempfile.TemporaryDirectory() as scratch:
        for chosen in options.names or FORMATS:
            benchmark(chosen, Path(scratch), options.before, [1] if options.quick else [1, 10])
