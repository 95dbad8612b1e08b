// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_GRAPH_STUDY_H
#define RELAY_GRAPH_STUDY_H

#include "ns3/relay-flood-rules.h"

namespace ns3::relay
{

/**
 * \return each node's set, which does not depend on \p threads (0: one for each core).
 * A selector that was not made by CreateObject, such as one written in Python, gets one thread.
 */
std::vector<NodeList> SelectAll(const Graph& graph, const Selector& selector, uint32_t threads = 0);

/// \return each node's Selector::KeptLinks
std::vector<NodeSet> KeptLinksOfAll(const Graph& graph,
                                    const Selector& selector,
                                    uint32_t threads = 0);

/// \return for each node, the nodes whose set holds it
std::vector<NodeSet> InvertSets(const std::vector<NodeList>& sets);

/// \return the share of all members of \p sets that are forced; NaN if there are no members
double ForcedShare(const Graph& graph, const std::vector<NodeList>& sets);

/// \return the nodes that relay under \p rule, each having one draw from \p seed
NodeList RelaysUnderRule(const Graph& graph, const FloodRule& rule, uint64_t seed = 1);

/// `mcds`: a connected dominating set of each component, grown greedily with global knowledge.
NodeList GreedyConnectedDominatingSet(const Graph& graph);

/// Means over the ordered pairs of nodes that have a known path.
struct PathQuality
{
    uint64_t connectedPairs = 0;
    uint64_t knownPairs = 0;
    uint64_t optimalPairs = 0; ///< whose best known path is as good as the best in the whole graph
    double meanValue = 0;
    double meanHops = 0;
    double meanStretch = 0; ///< hops, divided by the fewest possible
};

/// Rates the paths that OLSR would know if nodes advertised \p sets.
PathQuality RatePaths(const Graph& graph, const std::vector<NodeList>& sets);

} // namespace ns3::relay

#endif // RELAY_GRAPH_STUDY_H
