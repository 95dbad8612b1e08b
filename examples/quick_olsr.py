# SPDX-License-Identifier: GPL-2.0-only
"""A protocol from Python: ns-3's own OLSR, with four times as many HELLOs.

ns3-relay compare protocol=ns3-olsr,examples/quick_olsr.py:make speed=10 --out results/quick
"""

from ns3_relay import ns


def make() -> ns.Ipv4RoutingHelper:
    helper = ns.OlsrHelper()
    helper.Set("HelloInterval", ns.TimeValue(ns.Seconds(0.5)))
    return helper
