# SPDX-License-Identifier: GPL-2.0-only
"""The C++ examples, as `make test` has built them, and the campaign files."""

import re
import subprocess

import pytest
from conftest import CHECKOUT, EXAMPLES

import ns3_relay

BUILD = CHECKOUT / "build" / "wheel"


def numbers_of(example, *words):
    text = subprocess.run([BUILD / example, *words], capture_output=True, text=True, check=True)
    return [
        [float(number) for number in re.findall(r"\d+\.?\d*", line.rpartition(":")[2])]
        for line in text.stdout.splitlines()
    ]


def test_bandwidth_takes_two_fast_hops():
    by_hops, by_bandwidth = numbers_of("relay-multi-rate")
    assert (by_hops[:3], by_bandwidth[:3]) == ([100, 100, 1], [100, 100, 2])


def test_qos_relays_have_more_energy():
    (plain,), (aware,) = numbers_of("relay-energy")
    assert aware > plain


def test_the_gateway_reaches_its_server():
    assert numbers_of("relay-hna-gateway") == [[55, 55]]


def test_relays_save_transmissions_on_both_channels():
    pure, pruned = numbers_of("relay-flood", "--selectors=all,pdp")
    assert pruned[1] < pure[1] / 2
    assert pruned[3] < pure[3] / 2
    assert pruned[2] > 0.9 * pruned[4]


def test_a_cpp_selector_runs_in_a_campaign():
    runs = ns3_relay.compare(
        {"nodes": 15, "degree": 8, "flows": 0, "duration": 15, "runs": 1},
        selector=["all", "MostNeighborsSelector"],
        program=BUILD / "relay-own-selector",
        out="out",
    )
    assert 0 < runs.tc_relayed[1] < runs.tc_relayed[0]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.name)
def test_campaign_files_run(path):
    runs = ns3_relay.compare(path, nodes=4, flows=0, duration=1, runs=1, out="out")
    assert set(runs.status) == {"done"}
