# SPDX-License-Identifier: GPL-2.0-only
import json
import os
import shutil
from pathlib import Path

import pytest
from conftest import CHECKOUT, TINY_WORDS, python, relay, relay_json

import ns3_relay
from ns3_relay._errors import unknown


@pytest.mark.parametrize(
    ("words", "named", "nearest"),
    [
        ("run protcol=olsr", "protcol", "'protocol'"),
        ("run protocol=olsr-qnas", "olsr-qnas", "'olsr-qans'"),
        ("run channel=fadeing", "fadeing", "'fading'"),
        ("run metric=dealy", "dealy", "'delay'"),
        ("run selector=mpr-gredy", "mpr-gredy", "'mpr-greedy'"),
        ("run rate=53", "53", "48, 54"),
        ("run nodes=ten", "ten", "nodes"),
        ("run speed=-1", "-1", "speed"),
        ("run ns3::relay::OlsrRoutingProtocol::HeloInterval=1s", "HeloInterval", "HelloInterval"),
        ("run ns3::relay::OlsrRoutingProtocol::HelloInterval=soon", "soon", "HelloInterval"),
        ("run --jsn", "--jsn", "'--json'"),
        ("run --nodes=5", "--nodes=5", "no dashes"),
        ("run degree=5 area=100x100", "degree", "area"),
        ("run missing.toml", "missing.toml", "No such file"),
        ("rnu", "rnu", "'run'"),
        ("compare protocol=olsr,aodb --out out", "aodb", "'aodv'"),
        ("compare protocol=olsr,aodv baseline=aodb --out out", "aodb", "'aodv'"),
        ("compare speed=1,2 runs=60000 --out out", "120000", "limit"),
        ("compare protocol=olsr", "--out", "required"),
        ("graph select random:nodes=9,degre=3", "degre", "'degree'"),
        ("graph flood grid:side=3 --selector pdq", "pdq", "'pdp'"),
        ("report nowhere", "nowhere", "holds no campaign"),
        ("compare --jobs 0 flows=1 --out out", "jobs", "1 or more"),
        ("reproduce nguyn --out out", "nguyn", "'nguyen'"),
    ],
)
def test_a_mistake_gets_one_line_and_status_2(words, named, nearest):
    done = relay(*words.split(), status=2)
    (line,) = done.stderr.splitlines()
    assert named in line
    assert nearest in line
    assert done.stdout == ""
    assert not Path("out").exists()


def test_only_a_close_name_is_suggested():
    keys = relay_json("list")["keys"]
    assert unknown("key", "jitter", keys) == "unknown key 'jitter'"
    assert unknown("key", "batery", keys).endswith("did you mean 'battery'?")
    assert unknown("size", "huge", ["small", "large"]).endswith("choose from small, large")


@pytest.mark.parametrize(
    "call",
    [
        lambda: ns3_relay.run(5),
        lambda: ns3_relay.run({1: 2}),
        lambda: ns3_relay.run(program=5),
        lambda: ns3_relay.run(nodes=b"5"),
        lambda: ns3_relay.run(nodes=10**5000),
        lambda: ns3_relay.run(pcap="\ud800"),
        lambda: ns3_relay.run(topology="x" * 5000),
        lambda: ns3_relay.run(variants={"a": {}, "b": {}}),
        lambda: ns3_relay.compare(out=None),
        lambda: ns3_relay.compare(out="out", jobs="2"),
        lambda: ns3_relay.compare(out="out", client=5),
        lambda: ns3_relay.compare(out="out", variants={"a": None}),
        lambda: ns3_relay.load(5),
        lambda: ns3_relay.report(""),
        lambda: ns3_relay.summarize([]),
        lambda: ns3_relay.summarize(ns3_relay.load(CHECKOUT / "test/python/format-1"), 5),
    ],
)
def test_a_wrong_argument_is_an_input_error(call):
    with pytest.raises(ns3_relay.InputError):
        call()
    assert os.listdir() == []


def test_a_failed_write_names_its_path():
    Path("file").touch()
    assert "cannot write file/air:" in relay("run", *TINY_WORDS, "pcap=file/air", status=1).stderr
    shutil.copytree(CHECKOUT / "test/python/format-1", "out")
    Path("out/summary.csv").mkdir()
    with pytest.raises(OSError, match=r"cannot write out/summary\.csv:"):
        ns3_relay.report("out")


def test_help_loads_nothing_slow():
    loaded = python("-X", "importtime", "-m", "ns3_relay", "--help").stderr
    assert "argparse" in loaded
    assert not any(name in loaded for name in ("cppyy", "pandas", "matplotlib", "distributed"))


def test_list_shows_keys_with_defaults_and_units():
    lines = relay("list").stdout.splitlines()
    assert any("range=250" in line and "[m]" in line for line in lines)
    assert {"olsr-qans", "aodv-apdp", "ns3-dsdv"} <= set(relay_json("list")["protocols"])


def test_a_run_prints_the_same_figures_as_text_and_json():
    result = relay_json("run", *TINY_WORDS)
    assert f"{result['delivered']} of {result['offered']}" in relay("run", *TINY_WORDS).stdout


def test_words_override_a_file_which_names_its_neighbours():
    Path("study").mkdir()
    Path("study/pair.csv").write_text("source,target\na,b\n")
    Path("study/run.toml").write_text('topology = "pair.csv"\nduration = 9\nflows = 0\n')
    scenario = relay_json("run", "study/run.toml", "duration=3")["scenario"]
    assert (scenario["nodes"], scenario["duration"]) == (2, 3)


def test_ns3s_environment_cannot_change_a_result_unseen():
    hidden = {
        **os.environ,
        "NS_ATTRIBUTE_DEFAULT": "ns3::relay::OlsrRoutingProtocol::HelloInterval=1s",
    }
    result = json.loads(relay("run", *TINY_WORDS, "--json", env=hidden).stdout)
    assert result["control"] == relay_json("run", *TINY_WORDS)["control"]


def test_an_ascii_terminal_still_gets_the_result():
    Path("pair.csv").write_text("source,target\nköln,b\n", encoding="utf-8")
    done = relay("graph", "select", "pair.csv", env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert done.stdout.startswith("k\\xf6ln:")
