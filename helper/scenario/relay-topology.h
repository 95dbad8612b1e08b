// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_TOPOLOGY_H
#define RELAY_TOPOLOGY_H

#include "ns3/relay-graph.h"

#include <optional>
#include <string>

namespace ns3::relay
{

/// A network given as a list of links. Nodes are numbered in the order that breaks ties.
struct Topology
{
    struct Link
    {
        uint32_t source;
        uint32_t target;
        std::optional<double> bandwidth; ///< Mb/s
        std::optional<double> delay;     ///< ms
        std::optional<double> quality;   ///< the chance that a frame reaches the target
        std::optional<double> qualityBack;
    };

    /**
     * Reads a plain CSV file: the header source,target and any of bandwidth, delay, quality and
     * quality_back. A row with no target names a node. The ns3-relay command reads other forms too.
     */
    static Topology ReadCsv(const std::string& path);

    /// \return whether the links have values for "bandwidth", "delay" or "etx"
    bool Has(const std::string& metric) const;
    /// \return the graph with the values of \p metric, or none for "hops"; throws if it has none
    Graph ToGraph(const std::string& metric = "hops") const;

    std::vector<std::string> ids;
    std::vector<Link> links;
};

} // namespace ns3::relay

#endif // RELAY_TOPOLOGY_H
