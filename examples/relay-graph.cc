// SPDX-License-Identifier: GPL-2.0-only

// A selector on a bare graph, from --key=value arguments. `ns3-relay graph` calls this program.
//
//   ./ns3 run "relay-graph --task=flood --topology=grid:side=8,radius=2 --selector=pdp"

#include "ns3/relay-commands.h"

int
main(int argc, char* argv[])
{
    return ns3::relay::RunGraphCommand({argv, argv + argc});
}
