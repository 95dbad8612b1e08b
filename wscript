# SPDX-License-Identifier: GPL-2.0-only
"""Builds the module with waf, in ns-3.35. Later releases use CMakeLists.txt."""

# The last four serve the tests and examples.
DEPENDENCIES = [
    "internet",
    "wifi",
    "mobility",
    "propagation",
    "energy",
    "olsr",
    "aodv",
    "dsdv",
    "dsr",
    "applications",
    "flow-monitor",
    "csma",
    "point-to-point",
]


def build(bld):
    if bld.path.name != "relay":
        bld.fatal(f"ns-3 names a module after its folder: rename {bld.path.abspath()} to 'relay'.")

    def found(*patterns):
        return sorted(node.path_from(bld.path) for node in bld.path.ant_glob(list(patterns)))

    def is_public(header):
        return "@ingroup relay" in bld.path.find_node(header).read(encoding="utf-8")

    module = bld.create_ns3_module("relay", DEPENDENCIES)
    module.source = found("model/**/relay-*.cc", "helper/**/relay-*.cc")
    module.use.append("PTHREAD")
    bld.create_ns3_module_test_library("relay").source = found("test/relay-*.cc")

    headers = bld(features="ns3header")
    headers.module = "relay"
    headers.source = list(filter(is_public, found("model/**/relay-*.h", "helper/**/relay-*.h")))

    if bld.env.ENABLE_EXAMPLES:
        bld.recurse("examples")
