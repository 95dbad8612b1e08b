// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_STATS_HELPER_H
#define RELAY_STATS_HELPER_H

#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <map>
#include <string>

namespace ns3
{

namespace relay
{
class ControlCounter;
class FlowLedger;
} // namespace relay

/// The figures of a run. One that is undefined is NaN.
struct RelayStats
{
    struct Control
    {
        uint64_t originated = 0; ///< transmissions of a node's own messages
        uint64_t relayed = 0;
        uint64_t bytes = 0; ///< with a share of the packets' headers, so that types add up
    };

    uint64_t offered = 0; ///< whether or not a socket took them
    uint64_t delivered = 0;
    double deliveryRatio = 0;
    double delayMeanSeconds = 0;
    double delayP95Seconds = 0;
    double hopsMean = 0;
    double goodputBps = 0;
    uint64_t controlPackets = 0; ///< IP packets, at every hop
    uint64_t controlBytes = 0;
    double controlAirtimeSeconds = 0;       ///< on Wi-Fi, with retries, summed over all nodes
    std::map<std::string, Control> control; ///< by message type
    std::map<std::string, uint64_t> drops;  ///< by cause; they add up to offered - delivered
};

/**
 * Offers UDP traffic and accounts for every packet of it, and counts the control traffic of
 * relay's and ns-3's OLSR, AODV and DSDV. All are observed in the same way, from the IP layer.
 */
class RelayStatsHelper
{
  public:
    RelayStatsHelper();
    ~RelayStatsHelper();
    RelayStatsHelper(const RelayStatsHelper&) = delete;
    RelayStatsHelper& operator=(const RelayStatsHelper&) = delete;

    /// Watches the nodes. Call it once they have their addresses, and for relays too.
    void Install(const NodeContainer& nodes);
    /// Offers \p bytes of payload \p perSecond times a second, from \p start until before \p stop.
    void AddFlow(Ptr<Node> source,
                 Ptr<Node> destination,
                 uint32_t bytes,
                 double perSecond,
                 Time start,
                 Time stop);
    /// \return the figures so far. Call it before Simulator::Destroy.
    RelayStats GetStats() const;

  private:
    Ptr<relay::FlowLedger> m_flows;
    Ptr<relay::ControlCounter> m_control;
};

} // namespace ns3

#endif // RELAY_STATS_HELPER_H
