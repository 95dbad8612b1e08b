// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_PROTOCOLS_H
#define RELAY_PROTOCOLS_H

#include "ns3/ipv4-header.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/ipv4-routing-protocol.h"
#include "ns3/node.h"

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

// The values of the scenario key `protocol`. Register one before calling RunScenarioCommand or
// making a RelayScenarioHelper.

namespace ns3::relay
{

/// All that a scenario knows about a routing protocol. Only the first three fields are needed.
struct ProtocolEntry
{
    using Keys = std::map<std::string, std::string>;

    std::string name;
    std::string help;
    /// Called once a run, with the scenario's attribute defaults in force.
    std::function<std::shared_ptr<Ipv4RoutingHelper>()> make;

    /// Those of `metric`, `convergence` and the three selector keys that it takes, with defaults.
    Keys keys{};
    /// The key for which `selector` is another name, if there is one.
    std::string selectorKey{};
    /// Passes the values of those keys on to the helper.
    std::function<void(Ipv4RoutingHelper& helper, const Keys& values)> configure{};
    /// How the names of its attributes begin. If any is given, other entries' are without effect.
    std::vector<std::string> attributes{};

    /// Fixes a node's random streams, of which it has ten from the given one on.
    std::function<void(Ptr<Node> node, int64_t stream)> assignStreams{};
    /// Adds what lies above IP, whenever a node starts.
    std::function<void(Ptr<Node> node)> install{};
    /// If it forwards above IP: whether a packet addressed to the node is data for another.
    std::function<bool(Ptr<Node> node, const Ipv4Header& header, Ptr<const Packet> payload)>
        isInTransit{};
    bool proactive = false; ///< every node keeps a route to every other
    uint32_t maxNodes = UINT32_MAX;
};

/// Throws std::invalid_argument if the name is taken.
void RegisterProtocol(const ProtocolEntry& entry);
/// Registers what a copy of \p helper installs.
void RegisterProtocol(const std::string& name,
                      const std::string& help,
                      const Ipv4RoutingHelper& helper);

/// Throws std::invalid_argument for an unknown name.
const ProtocolEntry& FindProtocol(const std::string& name);
std::vector<ProtocolEntry> ListProtocols();

/// The helper of a protocol that needs nothing but to be made and aggregated to its node.
template <typename Protocol>
class PlainRoutingHelper : public Ipv4RoutingHelper
{
  public:
    PlainRoutingHelper* Copy() const override
    {
        return new PlainRoutingHelper;
    }

    Ptr<Ipv4RoutingProtocol> Create(Ptr<Node> node) const override
    {
        const Ptr<Protocol> protocol = CreateObject<Protocol>();
        node->AggregateObject(protocol);
        return protocol;
    }
};

} // namespace ns3::relay

#endif // RELAY_PROTOCOLS_H
