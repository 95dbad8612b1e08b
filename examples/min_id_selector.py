# SPDX-License-Identifier: GPL-2.0-only
"""A selector of one's own, in Python: the same rule as the built-in mpr-min-id.

ns3-relay graph select random:nodes=30,degree=8 --selector examples/min_id_selector.py:MinId
ns3-relay run protocol=olsr nodes=20 selector=examples/min_id_selector.py:MinId
"""

from ns3_relay import ns


class MinId(ns.relay.Selector):
    def Select(self, view: ns.relay.Neighborhood) -> list[int]:
        uncovered = set(view.TwoHop().ToList())
        chosen = []
        for neighbor in view.Neighbors():
            reached = uncovered & set(view.NeighborsOf(neighbor).ToList())
            if reached:
                chosen.append(neighbor)
                uncovered -= reached
        return chosen
