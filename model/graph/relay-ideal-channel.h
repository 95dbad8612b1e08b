// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_IDEAL_CHANNEL_H
#define RELAY_IDEAL_CHANNEL_H

#include "ns3/relay-flood-rules.h"

#include <functional>

namespace ns3::relay
{

struct FloodResult
{
    NodeList transmitters;       ///< the source, then relays in the order they were asked
    std::vector<NodeList> lists; ///< whom each of the transmitters named
    NodeList reached;            ///< the source, then nodes in the order of their first copy
    uint32_t completionSlot = 0; ///< when the last node got its first copy
    uint32_t lastSlot = 0;       ///< when the last transmission took place
    uint64_t duplicates = 0;     ///< receptions after a node's first
};

/**
 * Qayyum's slotted channel. A transmission takes one slot, no two nodes within two hops transmit
 * in the same slot, and waiting nodes go in the order they were asked. Each reception is lost
 * independently. The graph must outlive the channel.
 */
class IdealChannel
{
  public:
    /// Each sender names its relays.
    IdealChannel(const Graph& graph, Ptr<Selector> selector);
    /// Each receiver decides for itself.
    IdealChannel(const Graph& graph, Ptr<FloodRule> rule);
    /// A fixed set of nodes relays.
    IdealChannel(const Graph& graph, const NodeList& relays);

    void SetLoss(double probability);
    /// Lets any copy that names a node make it relay. By default only its first copy counts.
    void SetLaterCopyRule(bool enabled);

    FloodResult Flood(uint32_t source, uint64_t seed = 1) const;

  private:
    explicit IdealChannel(const Graph& graph);
    NodeList ListOf(uint32_t sender, uint32_t previous) const;

    const Graph& m_graph;
    Ptr<Selector> m_perPacket;     ///< set if lists depend on the previous sender
    std::vector<NodeList> m_lists; ///< otherwise each node's list
    std::vector<NodeSet> m_keptLinks;
    std::function<bool(uint32_t node, double draw)> m_volunteers;
    double m_loss = 0;
    bool m_laterCopy = false;
};

} // namespace ns3::relay

#endif // RELAY_IDEAL_CHANNEL_H
