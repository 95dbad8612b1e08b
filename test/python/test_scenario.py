# SPDX-License-Identifier: GPL-2.0-only
"""Packet-level runs over 802.11, checked against NetworkX and tshark."""

import itertools
import random
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest
from conftest import CHECKOUT, TINY, without_wall_time

import ns3_relay

OURS = ["olsr", "olsr-qos-mpr", "olsr-qolsr", "olsr-qans", "olsr-tuned"]
OURS += ["aodv", "aodv-dp", "aodv-pdp", "aodv-tdp", "aodv-apdp", "aodv-tuned"]
SAMPLES = CHECKOUT.parent / "shared" / "data"


def write_network(seed, highest, nodes=20):
    graphs = (nx.random_geometric_graph(nodes, 0.38, seed=100 * seed + n) for n in range(100))
    graph = nx.relabel_nodes(next(filter(nx.is_connected, graphs)), str)
    draw = random.Random(seed)
    rows = ["source,target,bandwidth,delay"]
    for a, b, values in graph.edges(data=True):
        values.update(bandwidth=draw.randint(1, highest), delay=draw.randint(1, highest))
        rows.append(f"{a},{b},{values['bandwidth']},{values['delay']}")
    Path("network.csv").write_text("\n".join(rows))
    return graph


def walk(states, source, target):
    path = [source]
    while path[-1] != target:
        path.append(states[path[-1]]["routes"][target]["next"])
        assert len(path) <= len(states), "a loop"
    return path


def width(graph, path):
    return min(graph[a][b]["bandwidth"] for a, b in nx.utils.pairwise(path))


@pytest.mark.parametrize(("seed", "highest"), [(1, 2), (2, 4), (3, 1000)])
@pytest.mark.parametrize("metric", ["hops", "bandwidth", "delay"])
def test_routes_are_optimal_for_all_pairs(metric, seed, highest):
    graph = write_network(seed, highest)
    qos = {} if metric == "hops" else {"protocol": "olsr-qans", "link_metrics": "given"}
    states = ns3_relay.run(
        topology="network.csv", metric=metric, flows=0, duration=30, dump=True, seed=seed, **qos
    )["nodes"]
    widest = nx.maximum_spanning_tree(graph, "bandwidth")
    for pair in itertools.permutations(graph, 2):
        path = walk(states, *pair)
        if metric == "bandwidth":
            assert width(graph, path) == width(graph, nx.shortest_path(widest, *pair))
        elif metric == "delay":
            best = nx.dijkstra_path_length(graph, *pair, "delay")
            assert nx.path_weight(graph, path, "delay") == best
        else:
            assert len(path) - 1 == nx.shortest_path_length(graph, *pair)


@pytest.mark.parametrize("protocol", OURS)
def test_light_traffic_arrives(protocol):
    write_network(4, 100)
    result = ns3_relay.run(protocol=protocol, topology="network.csv", flows=4, duration=22)
    assert result["offered"] == 4 * 4 * 7
    assert result["delivery_ratio"] >= 0.95


@pytest.mark.parametrize("protocol", ["olsr", "aodv-pdp", "ns3-olsr", "ns3-aodv", "ns3-dsdv"])
def test_every_packet_is_accounted_for(protocol):
    result = ns3_relay.run(protocol=protocol, nodes=12, degree=4, speed=30, flows=6, duration=25)
    assert 0 < result["delivered"] < result["offered"] == 240
    assert sum(result["drops"].values()) == result["offered"] - result["delivered"]
    assert result["drops"]["other"] == 0
    assert sum(kind["bytes"] for kind in result["control"].values()) == result["control_bytes"]


@pytest.mark.parametrize(
    "keys",
    [
        *({"standard": standard} for standard in ("b", "g", "n", "p", "ac", "ax")),
        *({"standard": standard, "rate": "auto"} for standard in ("a", "b", "g", "n", "p", "ax")),
        *({"channel": channel} for channel in ("friis", "two-ray", "fading")),
        *({"protocol": "olsr-qans", "metric": metric} for metric in ("delay", "etx", "energy")),
        {"arp": "static", "packet_size": 4000},
    ],
    ids=str,
)
def test_each_radio_and_metric_carries_traffic(keys):
    result = ns3_relay.run(nodes=4, area="100x100", flows=2, duration=18, **keys)
    assert result["delivery_ratio"] > 0.9


def test_a_resolved_scenario_repeats_its_run():
    first = ns3_relay.run(TINY, protocol="aodv-tdp", speed=20, seed=7)
    assert without_wall_time(ns3_relay.run(first["scenario"])) == without_wall_time(first)
    other = ns3_relay.run(first["scenario"], seed=8)
    assert without_wall_time(other) != without_wall_time(first)


def test_keys_and_attributes_override_a_tuned_protocol():
    def result(protocol, **keys):
        return without_wall_time(ns3_relay.run(TINY | keys, protocol=protocol))

    by_hops = result("olsr-tuned", metric="hops")
    assert by_hops != result("olsr-tuned")
    long_form = {"ns3::relay::OlsrRoutingProtocol::CompactMessages": False}
    assert (
        result("olsr-tuned", **long_form)["control_bytes"] > result("olsr-tuned")["control_bytes"]
    )
    assert result("aodv-tuned") != result("aodv-pdp")


def test_undefined_figures_are_null():
    result = ns3_relay.run(nodes=1, flows=0, duration=3)
    assert [result[name] for name in ("delivery_ratio", "delay_mean_s", "hops_mean")] == [None] * 3


def test_a_trace_moves_the_nodes():
    Path("walk.tcl").write_text(
        "".join(f"$node_({n}) set {axis}_ 0\n" for n in (3, 8) for axis in "XY")
        + '$ns_ at 5 "$node_(8) setdest 900 0 100"\n'
    )
    for duration, neighbors in ((5, ["8"]), (20, [])):
        result = ns3_relay.run(mobility="walk.tcl", flows=0, duration=duration, dump=True)
        assert result["nodes"]["3"]["neighbors"] == neighbors


def test_links_lose_frames_only_on_request():
    Path("pair.csv").write_text("source,target,quality\na,b,0.3\n")
    keys = {"topology": "pair.csv", "flows": 1, "duration": 30}
    assert ns3_relay.run(keys)["delivery_ratio"] == 1
    assert ns3_relay.run(keys, link_loss=True)["delivery_ratio"] < 0.9


def test_convergence_of_a_pair_takes_up_to_two_hello_intervals():
    figures = ns3_relay.run(nodes=2, area="9x9", flows=0, duration=20, convergence=True)
    assert 0 < figures["convergence"]["symmetric_s"] < 4
    assert figures["convergence"]["correct_neighbors_share"] == 1
    assert figures["convergence"]["loss_disagreements"] == 0


def test_an_animation_is_complete():
    ns3_relay.run(TINY, netanim="new/animation.xml")
    assert len(ElementTree.parse("new/animation.xml").findall("node")) == TINY["nodes"]


@pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")
@pytest.mark.parametrize(
    ("protocol", "field", "types"),
    [
        ("olsr", "olsr.message_type", {"1", "2"}),
        ("olsr-qans", "olsr.message_type", {"140", "141"}),
        ("aodv", "aodv.type", {"1", "2", "3"}),
        ("aodv-tdp", "aodv.type", {"1", "2", "3"}),
        ("aodv-apdp", "aodv.type", {"1", "2", "3"}),
    ],
)
def test_tshark_reads_our_packets(protocol, field, types):
    ns3_relay.run(protocol=protocol, nodes=14, degree=7, speed=25, duration=25, pcap="air/node")
    subprocess.run(["mergecap", "-w", "all.pcap", *Path("air").iterdir()], check=True)
    fields = ["-e", field, "-e", "_ws.malformed", "-e", "_ws.expert.message"]
    wanted = "udp.port == 698 || udp.port == 654"
    command = ["tshark", "-n", "-r", "all.pcap", "-Y", wanted, "-T", "fields", *fields]
    text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    rows = [line.split("\t") for line in text.splitlines()]
    assert types <= {kind for row in rows for kind in row[0].split(",")}
    assert not any(row[1] for row in rows)
    remarks = {remark for row in rows for remark in row[2].split(",") if remark}
    assert not [text for text in remarks if "Time To Live" not in text and "Retrans" not in text]


@pytest.mark.parametrize("path", sorted(set(SAMPLES.glob("*")) - {SAMPLES / "README.md"}), ids=str)
def test_sample_files_run(path):
    key = "topology" if path.suffix in (".csv", ".json") else "mobility"
    result = ns3_relay.run({key: path}, flows=0, duration=3, dump=True)
    assert any(state["neighbors"] for state in result["nodes"].values())
