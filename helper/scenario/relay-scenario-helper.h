// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_SCENARIO_HELPER_H
#define RELAY_SCENARIO_HELPER_H

#include "ns3/ipv4-interface-container.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/net-device-container.h"
#include "ns3/relay-stats-helper.h"

#include <memory>

namespace ns3
{

/**
 * Builds an 802.11 ad hoc network with traffic from the keys that `ns3-relay list` shows.
 * One seed gives every protocol the same positions, movement and traffic.
 * Bad input throws std::invalid_argument. End each scenario with Simulator::Destroy.
 */
class RelayScenarioHelper
{
  public:
    RelayScenarioHelper();
    ~RelayScenarioHelper();

    /// Sets a scenario key, or the default of an attribute named "ns3::Type::Attribute".
    void Set(const std::string& key, const std::string& value);
    /// \return a key's value once all defaults are filled in; empty if it has none
    std::string Get(const std::string& key) const;

    /// Creates nodes, radios, stacks and flows, routed by the `protocol` key.
    void Build();
    /// The same with a routing helper of one's own. The keys for routing then have no effect.
    void Build(const Ipv4RoutingHelper& routing);
    /// Runs for `duration`, building first if need be.
    RelayStats Run();
    /// \return what `ns3-relay run --json` prints for the run so far
    std::string ToJson() const;

    NodeContainer GetNodes() const;
    NetDeviceContainer GetDevices() const;
    Ipv4InterfaceContainer GetInterfaces() const;
    /// \return the helper that sends the flows, to add flows of one's own
    RelayStatsHelper& GetStatsHelper();
    /// \return whether two nodes are linked in the topology file, or within `range` now
    bool InRange(uint32_t a, uint32_t b) const;

  private:
    struct Parts;

    void BuildWith(const Ipv4RoutingHelper* routing);
    Parts& Built() const;

    std::unique_ptr<Parts> m_parts;
};

} // namespace ns3

#endif // RELAY_SCENARIO_HELPER_H
