# SPDX-License-Identifier: GPL-2.0-only
import gzip
import math
import re
from pathlib import Path

import pytest

import ns3_relay
from ns3_relay import InputError
from ns3_relay._inputs.trace import read_trace


def save(text, name="trace"):
    Path(name).write_text(text)
    return Path(name)


def waypoints(text):
    ids, plain = read_trace(save(text))
    found = {node: [] for node in ids}
    for time, node, place in re.findall(
        r'at (\S+) "\$node_\((\d+)\) waypoint (.*)"', plain.decode()
    ):
        found[ids[int(node)]].append((float(time), *map(float, place.split())))
    return found


def start(node, x, y=0):
    return f"$node_({node}) set X_ {x}\n$node_({node}) set Y_ {y}\n"


def at(time, node, command):
    return f'$ns_ at {time} "$node_({node}) {command}"\n'


def fcd(steps):
    """Takes the x of each vehicle at each time."""
    body = "".join(
        f'<timestep time="{time:.2f}">\n'
        + "".join(f'<vehicle id="{car}" x="{x}" y="4" speed="0"/>\n' for car, x in cars.items())
        + "</timestep>\n"
        for time, cars in steps.items()
    )
    return f'<?xml version="1.0"?>\n<!-- <configuration/> -->\n<fcd-export>\n{body}</fcd-export>\n'


def run(trace, **keys):
    keys = {"flows": 0, "dump": True, **keys}
    return ns3_relay.run(mobility=save(trace) if isinstance(trace, str) else trace, **keys)


def neighbors(trace, duration, **keys):
    nodes = run(trace, duration=duration, **keys)["nodes"]
    return {node: sorted(state["neighbors"]) for node, state in nodes.items()}


@pytest.mark.parametrize(
    "text",
    [
        "0 0 4 10 0 4\n0 100 4 10 400 4\n",
        "# time x y\n0 0 4 10 0 4\n0 100 4 10 400 4\n",
        "#3D\n0 0 4 0 10 0 4 0\n0 100 4 0 10 400 4 0\n",
        "0 0 4 0 10 0 4 0\n0 100 4 0 10 400 4 0\n",
        "time,id,x,y\n10,1,400,4\n0,0,0,4\n0,1,100,4\n10,0,0,4\n",
        "sep=;\nNode;Time (ms);X (km);Y\n0;0;0;4\n0;10000;0;4\n1;0;0,1;4\n1;10000;0,4;4\n",
        "timestep_time;vehicle_id;vehicle_x;vehicle_y\n0;0;0;4\n0;1;100;4\n10;0;0;4\n10;1;400;4\n20;;;\n",
        fcd({0: {0: 0, 1: 100}, 10: {0: 0, 1: 400}}),
    ],
)
def test_every_format_gives_the_same_waypoints(text):
    assert waypoints(text) == {
        "0": [(0, 0, 4, 0), (10, 0, 4, 0)],
        "1": [(0, 100, 4, 0), (10, 400, 4, 0)],
    }


@pytest.mark.parametrize(
    "text",
    [
        "id,lat,lon\na,60,10\nb,60.001,10.002\n",
        '<fcd-export><timestep time="0"><vehicle id="a" x="10" y="60" speed="0"/></timestep>'
        '<timestep time="9"><vehicle id="a" x="10.002" y="60.001" speed="17"/></timestep>'
        "</fcd-export>",
    ],
)
def test_degrees_become_metres(text, caplog):
    first, second = (point[1:] for points in waypoints(text).values() for point in points)
    # At 60 degrees north, a degree is 55,800 m to the east and 111,412 m to the north.
    assert math.dist(first, second) == pytest.approx(math.hypot(111.6, 111.412), abs=0.01)
    assert "metres" in caplog.text


def test_ids_of_an_ns2_trace_stay_as_they_are_spelt():
    named = start("Bus#2.0", 5) + start("007", 9) + at(1, "007", "setdest 1 2 3") + "#1) done\n"
    assert read_trace(save(named)).ids == ["Bus#2.0", "007"]
    ids, plain = read_trace(save(start(10, 5) + start(7, 9) + at(1, 10, "setdest 1 2 3")))
    assert ids == ["7", "10"]
    assert plain.endswith(at(1, 1, "setdest 1 2 3").encode())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("source,target\na,b\n", "looks like a table of links.*topology=trace"),
        ('<net version="1.9"/>', "looks like a SUMO road network.*--fcd-output"),
        ('$ns_ at 1.0 "$g(0) start"\n', "activity file.*presence=trace"),
        ("model=RandomWaypoint\nnn=10\n", "BonnMotion's parameters.*movements.gz"),
        ("set udp_(0) [new Agent/UDP]\n$ns_ attach-agent $node_(1) $udp_(0)\n", "traffic=trace"),
        ("Just some words\n" * 999, "trace:1: no known format"),
        ("0 0 0\n1 200 0\n", "without a header"),
        ("0 0 0 9 1 1\n5 0 0 4 1 1\n", "trace:2: .*do not fall"),
        ("id,x,y\na,0,0\na,5,0\n", "trace:3: .*another position"),
        ("x,y,id\n0,0,a\n#DIV/0!,5,b\n", "trace:3: '#DIV/0!' is not a number"),
        ("id,x,y\na,0,\n", "trace:2: y is missing"),
        ("id,x,y\na,1e300,0\n", "trace:2: a coordinate"),
        (start(0, 0) + at(1, 0, "setdest 1e300 0 1"), "trace:3: a coordinate"),
        (fcd({0: {"a": 0}})[:-14], "cut short"),
        (fcd({0: {"a": "far"}}), "trace:5: 'far' is not a number"),
        (fcd({0: {"a": 0}}).replace(' y="4"', ""), "trace:5: the attribute 'y' is missing"),
        ('<!DOCTYPE f [<!ENTITY a "aaaa">]><fcd-export>&a;</fcd-export>', "entities"),
    ],
    ids=lambda value: value[:20],
)
def test_a_wrong_file_gets_one_line(text, cause, caplog):
    with pytest.raises(InputError, match=cause):
        read_trace(save(text))
    assert not caplog.messages


def test_a_table_of_positions_is_a_static_chain():
    Path("places.csv.gz").write_bytes(gzip.compress(b"id,x,y\nw,0,0\nm,200,0\ne,400,0\n"))
    assert neighbors(Path("places.csv.gz"), 6) == {"w": ["m"], "m": ["e", "w"], "e": ["m"]}


def test_one_step_of_fcd_is_a_snapshot():
    snapshot = fcd({0: {"van": 0, "bus": 80}})
    assert neighbors(snapshot, 6, range=81) == {"van": ["bus"], "bus": ["van"]}
    assert neighbors(snapshot, 6, range=79) == {"van": [], "bus": []}


PAIR = start(0, 0) + start(1, 50)


@pytest.mark.parametrize(
    ("trace", "delivered"),
    [
        (PAIR + at(0, 1, "setdest 150 0 20") + at(2, 1, "setdest 90 0 20"), 60),
        (PAIR + at(1e12, 1, "setdest 9 9 1"), 60),
        (PAIR + at(1, 1, "setdest 900 900 1e-9"), 60),
        # Each of these is out of range from 20 s on, a third of the way through the traffic.
        (PAIR + at(10, 1, "setdest 30 0 20") + at(17.5, 1, "setdest 30 0 900 99.28"), 20),
        (PAIR + at(20, 1, "set X_ 900"), 20),
        ("0 0 0 30 0 0\n0 50 0 30 350 0\n", 20),
    ],
)
def test_nodes_are_in_range_when_the_trace_has_them_there(trace, delivered):
    result = run(trace, flows=1, duration=30, dump=False)
    assert (result["offered"], result["delivered"]) == (60, delivered)


# The vehicle in the middle of three is on the road from 12 s to 24 s.
ROAD = {time: {0: 0, 1: 400, **({2: 200} if 12 <= time <= 24 else {})} for time in range(41)}
EXPORTED = "".join(
    start(car, x) * (time == (12 if car == 2 else 0)) + at(f"{time}.0", car, f"setdest {x} 0 0.00")
    for time, cars in ROAD.items()
    for car, x in cars.items()
)
PARKED = start(0, 0) + start(1, 400) + start(2, 200)
ACTIVITY = (
    '$ns_ at 12.0 "$g({0}) start"; # SUMO-ID: {1}\n$ns_ at 24.0 "$g({0}) stop"; # SUMO-ID: {1}\n'
)


@pytest.mark.parametrize(
    ("trace", "presence", "noted"),
    [
        (EXPORTED, "auto", "presence=auto takes this for SUMO's trace"),
        (fcd(ROAD), "auto", "presence=auto follows the trace"),
        (fcd({0: ROAD[12], **{t: ROAD[t] for t in range(1, 41)}}), "auto", "1 for a part"),
        (PARKED + at(12, 2, "switch ON") + at(24, 2, "switch OFF"), "auto", "1 for a part"),
        (PARKED + at(12, 2, "setdest 9 9 0") + at(24, 2, "setdest 9 9 0"), "trace", "1 for a part"),
        (PARKED, ACTIVITY.format(2, 1), "not listed is present throughout: '0', '1'"),
        ("id,x,y\n0,0,0\n1,400,0\n2,200,0\n", ACTIVITY.format(1, 2), "1 for a part"),
    ],
    ids=lambda value: value[:12],
)
def test_a_vehicle_relays_only_while_it_is_on_the_road(trace, presence, noted, caplog):
    presence = save(presence, "activity.tcl") if "$" in presence else presence
    flows = save("source,target,start,stop\n0,1,6,11\n0,1,19,23\n0,1,25,30\n", "flows.csv")
    result = run(trace, presence=presence, traffic=flows, duration=30, dump=False)
    assert [flow["delivered"] for flow in result["per_flow"]] == [0, 16, 0]
    assert noted in caplog.text


def test_other_traces_keep_their_nodes_and_say_so(caplog):
    chain = {"0": ["2"], "1": ["2"], "2": ["0", "1"]}
    assert neighbors(PARKED + at(12, 2, "setdest 9 9 1"), 6) == chain
    assert "presence=auto keeps all nodes present" in caplog.text
    assert neighbors(EXPORTED, 6, presence="always") == chain
    assert neighbors(EXPORTED, 6) == {"0": [], "1": [], "2": []}


@pytest.mark.parametrize(
    ("activity", "cause"),
    [
        (ACTIVITY.format(7, "bus"), "activity.tcl:1: the trace has no node '7'"),
        (ACTIVITY.format(2, 2).replace("24.0", "3.0"), "activity.tcl:2: the node stops before"),
        (PARKED, "looks like an ns-2 movement trace"),
    ],
)
def test_a_wrong_activity_file_is_refused(activity, cause):
    with pytest.raises(InputError, match=cause):
        run(PARKED, presence=save(activity, "activity.tcl"))


def test_a_mistyped_presence_lists_the_choices():
    with pytest.raises(InputError, match="auto, always, trace or a file, not 'allways'"):
        run(PARKED, presence="allways")
