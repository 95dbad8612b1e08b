// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_FLOOD_HELPER_H
#define RELAY_FLOOD_HELPER_H

#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/relay-flood-service.h"

namespace ns3
{

/// Installs relay::FloodService: pure flooding by default.
class RelayFloodHelper
{
  public:
    RelayFloodHelper();

    void Set(const std::string& name, const AttributeValue& value);
    /// Takes the name of a selector or of a rule, such as "mpr", "pdp" or "wu-li".
    void SetSelector(const std::string& name);
    void SetSelector(Ptr<relay::Selector> selector);
    void SetRule(Ptr<relay::FloodRule> rule);

    /// Aggregates a service to each node, which needs an Internet stack by the time it starts.
    void Install(const NodeContainer& nodes) const;
    static Ptr<relay::FloodService> GetService(Ptr<Node> node);
    static int64_t AssignStreams(const NodeContainer& nodes, int64_t stream);

  private:
    ObjectFactory m_factory;
};

} // namespace ns3

#endif // RELAY_FLOOD_HELPER_H
