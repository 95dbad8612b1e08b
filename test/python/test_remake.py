# SPDX-License-Identifier: GPL-2.0-only
"""The script that remakes the manual's tables: its arithmetic on made-up runs, and a small run."""

import importlib.util
import itertools
import sys
from pathlib import Path

import pandas as pd
import pytest
from conftest import CHECKOUT, TINY_WORDS

spec = importlib.util.spec_from_file_location("remake", CHECKOUT / "doc/remake.py")
remake = sys.modules["remake"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(remake)

DELIVERY = {
    "olsr": [0.5, 0.6, 0.7, 0.8],
    "olsr-tuned": [0.9, 1.0, 0.6, 0.7],
    "aodv": [0.5, 0.5, 0.5, 0.5],
    "aodv-tuned": [0.97, 0.97, 0.97, 0.97],
    "oracle": [1.0, 1.0, 1.0, 1.0],
}


@pytest.fixture
def runs():
    """Four networks. olsr-tuned loses on the two strips, and takes twice the airtime."""
    table = pd.DataFrame(itertools.product(DELIVERY, range(4)), columns=["protocol", "sample"])
    table = table.assign(
        shape=["square", "square", "strip", "strip"] * 5,
        rates=["constant", "constant", "constant", "auto"] * 5,
        **dict.fromkeys(("channel", "speed", "load", "standard"), "any"),
        seed=table["sample"] + 1,
        delivery_ratio=[*itertools.chain(*DELIVERY.values())],
        airtime_per_delivered_s=[
            0.002 if name == "olsr-tuned" else 0.001 for name in table.protocol
        ],
        duplicates=[8 if name == "aodv-tuned" else 0 for name in table.protocol],
        **dict.fromkeys(("delay_mean_s", "control_bytes", "control_airtime_s"), 1.0),
        radio="wifi",
    )
    table["delivered"] = 1000 * table.delivery_ratio
    table["airtime_s"] = table.airtime_per_delivered_s * table.delivered
    table["duplicate_ratio"] = table.duplicates / table.delivered
    return table.sample(frac=1, random_state=1)  # pairs must go by seed, not by place


def test_each_target_can_be_met_and_missed(runs):
    tables = {name: pd.DataFrame(rows) for name, rows in remake.sample_tables(runs)}
    targets = tables["sample-targets"]
    assert list(targets.Met) == ["no", "no", "no", "yes", "yes", "yes", "yes", "no"]
    assert targets.Measured[0] == "\u221220 \u00b1 29"
    assert targets.Measured[1] == "\u221210.0 \u00b1 0.0 at the least, with ``shape=strip``"
    assert targets.Measured[2].startswith("2.00 times; 2.00")
    assert targets.Measured[7] == "0.82%"
    tuned = tables["sample"].set_index("Protocol").loc["``olsr-tuned``"]
    assert (tuned["From plain"], tuned["Networks under 90%"]) == ("+15 \u00b1 46", 2)


def test_the_radios_are_compared_with_rate_control_apart(runs):
    fast = runs.assign(radio="fast", control_bytes=1.1, delay_mean_s=runs.seed**2)
    fast.loc[fast.protocol == "olsr-tuned", "delivery_ratio"] -= 0.03
    fast.loc[fast.protocol == "olsr", "delivery_ratio"] += 0.01
    fast.loc[fast.rates == "auto", "delivery_ratio"] -= 0.2
    table = pd.DataFrame(dict(remake.agreement_tables(runs, fast))["agreement"])
    assert list(table.Networks) == [3] * 4 + [1] * 4
    assert list(table.iloc[1, 3:7]) == [
        "\u22123.00 \u00b1 0.00",
        "\u22124.00 \u00b1 0.00",
        "1.10",
        "4.00",
    ]
    assert table["Fast less Wi-Fi"][5] == "\u221223.0"


def test_ingredients_are_whatever_variants_the_files_have(runs):
    runs = runs.assign(variant=runs.protocol).drop(columns="sample")
    runs.loc[runs.variant == "oracle", ["variant", "protocol"]] = ["no luck", "aodv-tuned"]
    tables = dict(remake.regime_tables({"one": runs}))
    assert len(tables["regimes"]) == 4
    (row,) = tables["ingredients-aodv"]
    assert (row["Change"], row["Delivery (points)"]) == ("no luck", "+3.00 \u00b1 0.00")
    with pytest.raises(remake.InputError, match="needs a variant 'aodv-tuned'"):
        dict(remake.regime_tables({"one": runs[runs.variant != "aodv-tuned"]}))


def test_a_study_is_remade_into_its_file_and_the_readme_and_resumes(capsys):
    Path("README.md").write_text("before\n<!-- table olsr-mobility -->\nstale\n<!-- end -->\nafter")
    words = ["olsr-mobility", *TINY_WORDS, "runs=2", "--out", "out", "--into", "."]
    remake.main(words)
    assert "s of CPU time" in capsys.readouterr().out
    table = pd.read_csv("doc/tables/olsr-mobility.csv")
    summary = pd.read_csv("out/olsr-mobility-wifi/summary.csv")
    sent = [float(cell.split()[0]) for cell in table["Control packets"]]
    assert sent == pytest.approx(list(summary.control_packets_mean), abs=0.5)
    assert list(table.Radio) == ["wifi", "wifi"]
    readme = Path("README.md").read_text()
    assert "stale" not in readme
    assert "| `ns3-olsr` | " in readme
    assert readme.endswith("<!-- end -->\nafter")

    stored = {path: path.stat().st_mtime_ns for path in Path("out").glob("*/runs/*")}
    remake.main(words)
    assert stored == {path: path.stat().st_mtime_ns for path in Path("out").glob("*/runs/*")}
    assert Path("README.md").read_text() == readme


def test_the_classic_study_stands_beside_the_papers_figures(runs):
    runs = runs[runs.protocol.isin(["olsr", "aodv"])]
    table = remake.broch_table(runs.assign(pause=runs["sample"] // 2 * 900, control_packets=1))
    assert [list(row.values())[:4] for row in table] == [
        ["``aodv``", "0", "50.0 \u00b1 0.0", "over 95"],
        ["``aodv``", "900", "50.0 \u00b1 0.0", "over 95"],
        ["``olsr``", "0", "55 \u00b1 64", "DSDV: about 70"],
        ["``olsr``", "900", "75 \u00b1 64", ""],
    ]


def test_a_benchmark_becomes_a_table_and_is_not_run_twice():
    lab = remake.Lab(Path("out"), 1, {"nodes": 6, "duration": 17, "flows": 1})
    ((_, rows),) = remake.speed(lab, "speed", ["olsr-200"])
    assert [row["Radio"] for row in rows] == ["wifi", "wifi", "wifi", "fast"]
    (stored,) = Path("out").glob("*/olsr-200.jsonl")
    timings = pd.read_json(stored, lines=True)
    assert list(timings.gain) == pytest.approx(list(timings.seconds[0] / timings.seconds))
    written = stored.stat().st_mtime_ns
    assert list(remake.speed(lab, "speed", ["olsr-200"])) == [("speed", rows)]
    assert stored.stat().st_mtime_ns == written
    with pytest.raises(remake.RunError, match="nonsense could not be run"):
        list(remake.speed(lab, "speed", ["nonsense"]))


@pytest.mark.parametrize("path", sorted(CHECKOUT.glob("doc/tables/*")), ids=lambda path: path.name)
def test_a_table_says_which_radio_it_is_from(path):
    assert "Radio" in pd.read_csv(path)
