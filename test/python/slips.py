# SPDX-License-Identifier: GPL-2.0-only
"""A first selector's ordinary slips and habits. Run by overrides.py, which has cppyy loaded."""

import random

import numpy as np
import pytest

from ns3_relay import ns

NodeSet = ns.relay.NodeSet

kite = ns.relay.Graph(5)
for link in [(0, 1), (1, 2), (2, 3), (1, 3), (3, 4)]:
    kite.AddLink(*link)


def sets_of(selector):
    return [list(chosen) for chosen in ns.relay.SelectAll(kite, selector)]


class NoSuper(ns.relay.Selector):
    def __init__(self):
        self.keep = 1

    def Select(self, view):
        return list(view.Neighbors())[: self.keep]


class NumpyInts(ns.relay.Selector):
    def Select(self, view):
        return np.array([n for n in np.array(view.Neighbors(), int) if view.NeighborsOf(n)], int)


class LikeSets(ns.relay.Selector):
    def Select(self, view):
        return {n for n in view.Neighbors() if any(m in view.TwoHop() for m in view.NeighborsOf(n))}


class Subtracting(ns.relay.Selector):
    def Select(self, view):
        left = view.TwoHop()
        for neighbor in view.Neighbors():
            reach = view.NeighborsOf(neighbor)
            reach &= left
            if reach:
                left -= reach
                yield neighbor


class Greedy(ns.relay.Selector):
    def Select(self, view):
        left = set(view.TwoHop())
        while left:
            best = view.BestCoverer(left)
            assert best in view.NeighborsCovering(left)
            left -= set(view.NeighborsOf(best))
            yield best


class NoReturn(ns.relay.Selector):
    def Select(self, view):
        pass


class LowerCase(ns.relay.Selector):
    def select(self, view):
        return []


assert sets_of(NoSuper()) == [[1], [0], [1], [1], [3]]
assert sets_of(LikeSets()) == sets_of(Subtracting()) == [[1], [3], [1, 3], [1], [3]]
assert sets_of(Greedy()) == [[1], [3], [1, 3], [1], [3]]
assert sets_of(NumpyInts()) == [[1], [0, 2, 3], [1, 3], [1, 2, 4], [3]]
with pytest.raises(TypeError, match=r"NoReturn\.Select returned None"):
    NoReturn().Select(ns.relay.Neighborhood(kite, 0))
with pytest.raises(TypeError, match="LowerCase has no method Select; rename select"):
    LowerCase()

draw = random.Random(1)
for _ in range(50):
    a, b = ({draw.choice([0, 1, 63, 64, 200]) for _ in range(draw.randrange(4))} for _ in "ab")
    x, y = NodeSet(a), NodeSet(b)
    assert (list(x), len(x), bool(x), 64 in x, -1 in x) == (sorted(a), len(a), bool(a), 64 in a, 0)
    for one, other in ((x, y), (x, b), (a, y)):
        assert (set(one | other), set(one & other), set(one - other)) == (a | b, a & b, a - b)
        assert (one == other, one != other, one <= other) == (a == b, a != b, a <= b)
