// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_GRAPH_SOURCE_H
#define RELAY_GRAPH_SOURCE_H

#include "ns3/relay-graph.h"

#include <string>

namespace ns3::relay
{

/// A graph as a user named it, with the ids under which its nodes are reported.
struct NamedGraph
{
    Graph graph;
    std::vector<std::string> ids;
    std::string metric;
};

/**
 * \param source a CSV file, "random:nodes=N,degree=D,seed=S,shape=square" or "grid:side=N,radius=R"
 * \param metric what link values stand for; if empty, the first that \p source has when
 * \p wantsValues, or else hops. Generated graphs get random values.
 */
NamedGraph LoadGraph(const std::string& source, const std::string& metric, bool wantsValues);

} // namespace ns3::relay

#endif // RELAY_GRAPH_SOURCE_H
