# SPDX-License-Identifier: GPL-2.0-only
"""Python through cppyy. Each test has a process of its own, as ns-3 has one simulator."""

import shutil
from pathlib import Path

import pytest
from conftest import CHECKOUT, EXAMPLES, TINY, python, relay

import ns3_relay

MIN_ID = f"{EXAMPLES / 'min_id_selector.py'}:MinId"


def test_the_example_gets_packets_across_with_both_helpers():
    done = python(EXAMPLES / "relay-two-protocols.py")
    assert done.stdout.splitlines() == [
        "olsr-qans: 20 of 20 packets in 4 hops",
        "aodv-apdp: 20 of 20 packets in 4 hops",
    ]
    assert done.stderr == ""


def test_every_method_can_be_overridden():
    assert python(CHECKOUT / "test/python/overrides.py").stdout == "all overrides were called\n"


def test_python_min_id_gives_the_sets_of_the_cpp_one():
    topology = "random:nodes=200,degree=15,seed=3"
    ours, builtin = (ns3_relay.graph_select(topology, name) for name in (MIN_ID, "mpr-min-id"))
    assert ours["sets"] == builtin["sets"]


def test_python_code_gives_the_simulations_of_the_cpp_it_copies():
    """The code has a neighbour named like a module of Python's, an import and a data file."""
    Path("selectors.py").write_text("raise SystemExit('not the one')\n")
    shutil.copy(EXAMPLES / "min_id_selector.py", ".")
    Path("own").mkdir()
    Path("own/choice.txt").write_text("pdp")
    Path("own/code.py").write_text(
        "from pathlib import Path\n"
        "from min_id_selector import MinId\n"
        "from ns3_relay import ns\n"
        "def make():\n"
        "    helper = ns.RelayAodvHelper()\n"
        "    helper.SetForwarderSelector((Path(__file__).parent / 'choice.txt').read_text())\n"
        "    return helper\n"
    )
    variants = {
        "python selector": {"selector": "own/code.py:MinId"},
        "min-id": {"selector": "mpr-min-id"},
        "all": {"selector": "all"},
        "python protocol": {"protocol": "own/code.py:make"},
        "pdp": {"protocol": "aodv-pdp"},
        "aodv": {"protocol": "aodv"},
    }
    keys = {"nodes": 14, "degree": 7, "speed": 10, "duration": 20, "runs": 1}
    runs = ns3_relay.compare(keys, variants=variants, out="out", figures=False)
    assert list(runs.error) == [""] * 6
    rows = runs.loc[:, "status":"run"].drop(columns=["wall_s", "run"]).to_csv(index=False)
    _, *rows = rows.splitlines()
    assert rows[0] == rows[1] != rows[2]
    assert rows[3] == rows[4] != rows[5]


def test_a_python_metric_sets_link_values():
    Path("cost.py").write_text("DEAR = 9\n")
    Path("metric.py").write_text(
        "from cost import DEAR\n"
        "from ns3_relay import ns\n"
        "class AvoidSecond(ns.relay.LinkMetric):\n"
        "    def GetPathKind(self): return ns.relay.PathKind.ADDITIVE\n"
        "    def MeasureLink(self, link): return DEAR if link.neighbor.Get() % 256 == 2 else 1\n"
    )
    Path("square.csv").write_text("source,target\n1,2\n1,3\n2,4\n3,4\n")
    result = ns3_relay.run(
        topology="square.csv", metric="metric.py:AvoidSecond", flows=0, duration=12, dump=True
    )
    assert result["nodes"]["1"]["routes"]["4"]["next"] == "3"


@pytest.mark.parametrize(
    "words",
    [
        ["run", f"nodes={TINY['nodes']}", "selector=bad.py:Bad"],
        ["graph", "select", "grid:side=3", "--selector=bad.py:Bad"],
    ],
)
def test_an_exception_stops_the_run_with_its_traceback(words):
    Path("bad.py").write_text(
        "from ns3_relay import ns\n"
        "class Bad(ns.relay.Selector):\n"
        "    def Select(self, view):\n"
        "        return 1 / 0\n"
    )
    complaint = relay(*words, status=1).stderr
    assert 'bad.py", line 4' in complaint
    assert "ZeroDivisionError" in complaint
