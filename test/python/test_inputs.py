# SPDX-License-Identifier: GPL-2.0-only
import gzip
import json
import re
from pathlib import Path

import pytest

from ns3_relay import InputError
from ns3_relay._inputs.settings import gather
from ns3_relay._inputs.topology import read_topology
from ns3_relay._inputs.trace import read_trace

CSV = "source,target,bandwidth,delay\nköln,b,5.5,2\nb,c,54,0.25\n"
NETJSON = json.dumps(
    {
        "type": "NetworkGraph",
        "nodes": [{"id": name} for name in "abc"],
        "links": [{"source": "a", "target": "b", "cost": 1.5}],
    },
    indent=1,
)
TRACE = '$node_(0) set X_ 1.5\n$node_(0) set Y_ 2\n$ns_ at 1.5 "$node_(0) setdest 9 9 2.5"\n'
TOML = 'protocol = "olsr"\npacket_rate = 2.5\nspeed = [1, 5]\n'


def read_settings(path):
    return {key: setting.values for key, setting in gather(path).items()}


FILES = {
    "net.csv": (CSV, read_topology),
    "net.json": (NETJSON, read_topology),
    "moves.tcl": (TRACE, read_trace),
    "run.toml": (TOML, read_settings),
}


def read(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return FILES[name][1](Path(name))


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: text.replace("\n", "\n\n  \n"),
        lambda text: "# saved by hand\n" + text.replace("\n", "\n# a comment\n", 1),
        lambda text: text.rstrip(),
        lambda text: gzip.compress(text.encode("utf-16")),
    ],
)
def test_how_a_file_was_saved_is_of_no_account(name, save):
    assert read(name, save(FILES[name][0])) == read(name, FILES[name][0])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("net.csv", CSV.replace(",", ";").replace(".", ",")),
        ("net.csv", CSV.replace(",", "\t")),
        ("net.csv", "Links of our testbed,,,\n,,,\n" + CSV),
        ("net.csv", CSV.replace("source,target,bandwidth", " Source , TARGET,Bandwidth (Mb/s)")),
        ("net.csv", "source,target,bandwidth,delay (s)\nköln,b,5500 kb/s,0.002\nb,c,54,0.00025"),
        ("net.csv", CSV + "c,b,54,0.25\n"),
        ("net.json", NETJSON.replace('"source"', '"Source"').replace("1.5", '"1,5"')),
        ("moves.tcl", "Scenario 7\n" + TRACE.replace(".", ",") + "$god_ set-dist 0 1 2\n"),
        ("moves.tcl", "\n".join(reversed(TRACE.splitlines()))),
        ("run.toml", 'My study\nProtocol = "olsr"\nPacket Rate = 2,5\nspeed = [1; 5]\n'),
    ],
)
def test_other_spellings_mean_the_same(name, text):
    assert read(name, text) == read(name, FILES[name][0])


@pytest.mark.parametrize(
    ("name", "text", "line", "cause"),
    [
        ("net.csv", CSV + "c,d,1,-2\n", 4, "delay"),
        ("net.csv", CSV + "c,b,54,3\n", 4, "line 3"),
        ("net.csv", CSV + "c,c,1,1\n", 4, "itself"),
        ("net.csv", CSV + "c,d,fast,1\n", 4, "fast"),
        ("net.csv", CSV + "c,d,1,nan1\n", 4, "nan1"),
        ("net.csv", CSV + "c,d,5,5,2\n", 4, "cells"),
        ("net.csv", CSV + 'c,d,"1,500",2\n', 4, "ambiguous"),
        ("net.csv", CSV.replace("bandwidth", "bandwith"), 1, "bandwidth"),
        ("net.csv", "1,2\n2,3\n", 1, "header"),
        ("net.json", NETJSON.replace('"target": "b"', '"target": null'), 15, "target"),
        ("net.json", NETJSON.replace("1.5", "0.5"), 15, "cost"),
        ("net.json", NETJSON[:-3], 20, "JSON"),
        ("moves.tcl", TRACE + '$ns_ at 2 "$node_(0) setdest 9 9"\n', 4, "skip"),
        ("moves.tcl", TRACE + '$ns_ at 2 "$node_(1) setdest 9 9 1"\n', 4, "starting"),
        ("run.toml", TOML + "channel = disk\n", 4, "quotation"),
        ("run.toml", TOML + "[radio]\nrate = 6\n", 4, "flat"),
    ],
)
def test_what_is_wrong_is_named_with_file_and_line(name, text, line, cause):
    with pytest.raises(InputError, match=f"{name}:{line}: .*{re.escape(cause)}"):
        read(name, text)


def test_ids_order_as_numbers_only_if_all_are():
    assert read("net.csv", "source,target\n10,9\n9,007\n").ids == ["007", "9", "10"]
    assert read("net.csv", "source,target\n10,9\n9,NA\n").ids == ["10", "9", "NA"]


def test_freifunk_quality_has_a_direction():
    link = {"source": 2, "target": 1, "source_tq": 0.5, "target_tq": 0.9}
    assert read("net.json", json.dumps({"links": [link]})).plain.endswith(b"0,1,,,0.9,0.5\n")


def test_nan_is_a_missing_value():
    assert read("net.json", NETJSON.replace("1.5", "NaN")).plain.endswith(b"0,1,,,,\n")


def test_limits_are_stated(monkeypatch):
    with Path("huge.csv").open("wb") as file:
        file.truncate(300 * 2**20)
    with pytest.raises(InputError, match="limit of 256 MB"):
        read_topology(Path("huge.csv"))
    monkeypatch.setattr("ns3_relay._inputs.text.MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read("net.csv", gzip.compress(b"\n" * (2**20 + 1)))
    with pytest.raises(InputError, match="cut short"):
        read("net.csv", gzip.compress(CSV.encode())[:-9])
    with pytest.raises(InputError, match="limit of 50000"):
        read("net.csv", "source,target\n" + "".join(f"a{i},b{i}\n" for i in range(25_001)))
