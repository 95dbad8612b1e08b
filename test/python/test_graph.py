# SPDX-License-Identifier: GPL-2.0-only
import math
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from conftest import relay, relay_json

import ns3_relay
from ns3_relay._papers.claims import about, above, below, judge


@pytest.fixture
def kite():
    Path("kite.csv").write_text("source,target\n$a$,b\nb,c\nc,$a$\nc,d\nx,y\n")
    return "kite.csv"


def test_sets_and_floods_use_the_files_ids(kite):
    selected = relay_json("graph", "select", kite, "--selector", "mpr")
    assert selected["sets"] == {"$a$": ["c"], "b": ["c"], "c": [], "d": ["c"], "x": [], "y": []}
    assert selected["mean_size"] == 0.5
    assert "sets" not in relay_json("graph", "select", kite, "--summary")
    flood = relay_json("graph", "flood", kite, "--selector", "dp", "--source", "b")
    assert flood["transmitters"] == ["b", "c"]
    assert sorted(flood["reached"]) == ["$a$", "b", "c", "d"]
    assert ns3_relay.graph_flood(kite, "all", source="b", loss=1)["reached"] == ["b"]


@pytest.mark.parametrize("task", ["select", "flood"])
def test_a_study_is_drawn(task, kite):
    relay("graph", task, kite, "--plot", "new/kite.svg")
    assert "$a$" in Path("new/kite.svg").read_text()
    relay("graph", task, "random:nodes=80,degree=9", "--selector", "wu-li", "--plot", "many.png")
    assert Path("many.png").read_bytes().startswith(b"\x89PNG")


def test_a_networkx_graph_is_a_topology():
    assert ns3_relay.graph_select(nx.path_graph(3))["sets"] == {"0": ["1"], "1": [], "2": ["1"]}
    flood = ns3_relay.graph_flood(nx.grid_2d_graph(1, 3), source=(0, 2))
    assert flood["transmitters"] == ["(0, 2)", "(0, 1)"]
    nodes = ns3_relay.run(topology=nx.Graph(["ab"]), flows=0, duration=6, dump=True)["nodes"]
    assert nodes["a"]["neighbors"] == ["b"]


def test_links_all_keeps_a_maps_tunnels():
    Path("map.json").write_text('{"links": [{"source": "a", "target": "b", "type": "vpn"}]}')
    assert "no radio link is left" in relay("graph", "select", "map.json").stderr
    assert relay_json("graph", "select", "map.json", "--links", "all")["mean_degree"] == 1
    keys = {"topology": "map.json", "flows": 1, "traffic_start": 6, "duration": 7}
    assert [ns3_relay.run(keys, links=links)["delivered"] for links in ("radio", "all")] == [0, 4]


@pytest.mark.parametrize(
    "wrong",
    [{"topology": 7}, {"selector": ["mpr"]}, {"plot": 1}, {"attributes": 2}, {"links": "x"}],
)
def test_a_wrong_argument_is_bad_input(wrong, kite):
    with pytest.raises(ns3_relay.InputError, match=next(iter(wrong))):
        ns3_relay.graph_select(**{"topology": kite, **wrong})


def test_attributes_reach_a_selector():
    topology = "random:nodes=100,degree=20"
    twice = ns3_relay.graph_select(topology, attributes={"ns3::relay::MprSelector::Coverage": 2})
    assert twice["mean_size"] > 1.4 * ns3_relay.graph_select(topology)["mean_size"]


@pytest.mark.parametrize(
    ("samples", "accepted", "verdict"),
    [
        ([0.9, 1.0, 1.1, 1.0], about(1), "holds"),
        ([1.9, 2.0, 2.1], about(1), "fails"),
        ([0.1, 1.0, 1.9], about(1), "unclear"),
        ([1.0], about(1), "unclear"),
        ([math.nan, math.nan], above(0), "unclear"),
        ([0, 0, 0], below(0), "fails"),
    ],
)
def test_verdicts_follow_the_interval(samples, accepted, verdict):
    assert judge(pd.Series(samples, dtype=float), accepted) == verdict


def test_a_quick_reproduction_says_that_it_is_reduced():
    assert "REDUCED" in relay("reproduce", "moraru", "--quick", "--out", "out").stdout
    for figure in range(3, 10):
        assert all(Path(f"out/moraru/fig{figure}.{end}").exists() for end in ("png", "pdf", "csv"))
    claims = pd.read_csv("out/claims.csv", index_col="claim")
    assert claims.loc["QANS paths that are optimal (%)", "ours"] == 100
    # The reference implementation's sizes for bandwidth, at degrees 10 and 30.
    sizes = pd.read_csv("out/moraru/fig3.csv", index_col=["selector", "degree"])["mean_size_mean"]
    assert [sizes["qans", 10], sizes["qans", 30]] == pytest.approx([3.4, 5.8], rel=0.1)
