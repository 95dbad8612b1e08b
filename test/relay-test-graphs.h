// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_TEST_GRAPHS_H
#define RELAY_TEST_GRAPHS_H

// Graphs for tests, and plain algorithms that share no code with the module's.

#include "ns3/relay-graph.h"

#include <utility>
#include <vector>

namespace ns3
{
namespace relay
{
namespace testing
{

using Links = std::vector<std::pair<uint32_t, uint32_t>>;
using Matrix = std::vector<std::vector<double>>;

Graph GraphOf(uint32_t nodes, const Links& links);
Graph Chain(uint32_t nodes);
Graph Clique(uint32_t nodes);
/// The 12-node example of Lou and Wu, numbered as in their paper. Node 0 has no link.
Graph LouWu();
/// \return the first connected unit-disk graph drawn from \p seed on
Graph ConnectedGraph(uint32_t nodes, double degree, uint64_t seed);

/// Floyd and Warshall's. A pair with no path has infinite cost, or a width of -1.
Matrix BestValues(const Graph& graph);
Matrix HopCounts(const Graph& graph);

} // namespace testing
} // namespace relay
} // namespace ns3

#endif // RELAY_TEST_GRAPHS_H
