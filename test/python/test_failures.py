# SPDX-License-Identifier: GPL-2.0-only
"""Nodes that fail, run out of energy, or refuse to forward."""

from pathlib import Path

import pytest

import ns3_relay

PROTOCOLS = ["olsr", "aodv", "ns3-olsr", "ns3-aodv", "ns3-dsdv", "ns3-dsr"]
CHAIN = {"topology": "chain.csv", "traffic": "flows.csv", "duration": 20}


@pytest.fixture(autouse=True)
def _chain(_in_own_folder):
    Path("chain.csv").write_text("source,target\nleft,middle\nmiddle,right\n")
    Path("flows.csv").write_text(
        "source,target,start,stop\nleft,right,16,19\nmiddle,left,16.1,19\n"
    )


def delivered(result):
    assert sum(result["drops"].values()) == result["offered"] - result["delivered"]
    return [flow["delivered"] for flow in result["per_flow"]]


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_selfish_node_sends_its_own_data_only(protocol):
    result = ns3_relay.run(CHAIN, protocol=protocol, selfish=1)
    assert delivered(result) == [0, 12]
    assert result["drops"]["selfish"] == 12


@pytest.mark.parametrize("protocol", PROTOCOLS)
def test_a_late_node_routes_from_its_arrival(protocol):
    Path("late.csv").write_text("node,down,up\nmiddle,0,3\n")
    fast = {"ns3::dsdv::RoutingProtocol::PeriodicUpdateInterval": "2s"}
    assert delivered(ns3_relay.run(CHAIN | fast, protocol=protocol, failures="late.csv")) == [
        12,
        12,
    ]


@pytest.mark.parametrize(
    "text",
    [
        "node,down,up\nmiddle,17.5,\n",
        "node,down\nmiddle,17.5\n",
        "\ufeffDown (ms);Node;Up\r\n17500;middle;never\r\n",
    ],
)
def test_a_failed_node_relays_and_is_offered_nothing(text):
    Path("failures.csv").write_text(text, encoding="utf-8")
    result = ns3_relay.run(CHAIN, failures="failures.csv", dump=True)
    assert delivered(result) == [6, 6]
    assert [flow["offered"] for flow in result["per_flow"]] == [12, 6]
    assert [node for node, state in result["nodes"].items() if state.get("absent")] == ["middle"]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("midle,1,2", "did you mean 'middle'"),
        ("middle,5,5", "later than down"),
        ("middle,,5", "down is missing"),
        ("middle,-1,5", "from 0"),
    ],
)
def test_a_bad_outage_is_named_by_its_line(row, message):
    Path("failures.csv").write_text(f"node,down,up\n{row}\n")
    with pytest.raises(ns3_relay.InputError, match=f"failures.csv:2: .*{message}"):
        ns3_relay.run(CHAIN, failures="failures.csv")


def test_a_larger_share_takes_the_same_nodes_and_more():
    def marked(share):
        keys = {"nodes": 10, "flows": 0, "duration": 0.1, "failures": share, "selfish": share}
        states = ns3_relay.run(keys, dump=True)["nodes"]
        return [{n for n in states if mark in states[n]} for mark in ("absent", "selfish")]

    for few, more in zip(marked(0.2), marked(0.5)):
        assert (len(few), len(more)) == (2, 5)
        assert few < more


@pytest.mark.parametrize("joules", [1, 0.01, 0.001])
def test_an_empty_battery_ends_a_node(joules):
    Path("pair.csv").write_text("source,target\n1,2\n")
    result = ns3_relay.run(topology="pair.csv", flows=1, battery=joules, duration=300)
    assert (result["delivered"], result["alive"]) == (0, 0)
    assert joules <= result["energy_j"] <= 2 * joules
    assert joules / 2 / 0.83 <= result["first_death_s"] <= joules / 0.819


@pytest.mark.parametrize("protocol", ["olsr", "aodv-pdp", "ns3-aodv", "ns3-dsr"])
def test_drops_add_up_through_failures_and_deaths(protocol):
    keys = {"nodes": 8, "degree": 5, "flows": 5, "traffic_start": 3, "duration": 12}
    result = ns3_relay.run(keys, protocol=protocol, failures=0.25, battery=14, speed="5-30")
    assert 0 < sum(delivered(result)) < result["offered"]
    assert 0 < result["alive"] < 8
