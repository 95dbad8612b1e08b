# SPDX-License-Identifier: GPL-2.0-only
"""Builds the module with waf, in ns-3.35. Later releases use CMakeLists.txt."""

# CSMA and point-to-point serve the tests and examples.
DEPENDENCIES = [
    "internet",
    "wifi",
    "mobility",
    "propagation",
    "energy",
    "olsr",
    "aodv",
    "dsdv",
    "csma",
    "point-to-point",
]


def build(bld):
    if bld.path.name != "relay":
        bld.fatal(f"ns-3 names a module after its folder: rename {bld.path.abspath()} to 'relay'.")
    files = bld.path.find_node("sources.txt").read().split("\n")

    def listed(folders, ending):
        return [name for name in files if name.startswith(folders) and name.endswith(ending)]

    module = bld.create_ns3_module("relay", DEPENDENCIES)
    module.source = listed(("model/", "helper/"), ".cc")
    module.use.append("PTHREAD")
    bld.create_ns3_module_test_library("relay").source = listed("test/", ".cc")

    headers = bld(features="ns3header")
    headers.module = "relay"
    headers.source = listed(("model/", "helper/"), ".h")

    if bld.env.ENABLE_EXAMPLES:
        bld.recurse("examples")
