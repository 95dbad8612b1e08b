// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_OLSR_ROUTING_PROTOCOL_H
#define RELAY_OLSR_ROUTING_PROTOCOL_H

#include "ns3/olsr-routing-protocol.h"
#include "ns3/relay-link-metric.h"
#include "ns3/relay-routing-protocol.h"
#include "ns3/relay-selector.h"

namespace ns3::relay
{

namespace olsr_detail
{
class OlsrAgent;
struct Settings;
struct Traces;
} // namespace olsr_detail

/**
 * OLSR (RFC 3626), with a choice of flooding set, advertised set and metric.
 *
 * Where ns-3's OLSR has a method, attribute or trace, this class has it with the same name and
 * types. The state behind a returned reference is a copy that lasts until the event ends.
 */
class OlsrRoutingProtocol : public RoutingProtocol
{
  public:
    using AddressSet = std::set<Ipv4Address>;
    using AddressSetTracedCallback = void (*)(const AddressSet& addresses);

    static TypeId GetTypeId();
    OlsrRoutingProtocol();
    ~OlsrRoutingProtocol() override;

    /// Uses a metric object of one's own. Null counts hops. Set it before the simulation starts.
    void SetLinkMetric(Ptr<LinkMetric> metric);
    Ptr<LinkMetric> GetLinkMetric() const;
    void SetMainInterface(uint32_t interface);
    Ipv4Address GetMainAddress() const;

    void AddHostNetworkAssociation(Ipv4Address network, Ipv4Mask mask);
    void RemoveHostNetworkAssociation(Ipv4Address network, Ipv4Mask mask);
    /// Announces the routes of \p table that leave by an excluded interface.
    void SetRoutingTableAssociation(Ptr<Ipv4StaticRouting> table);
    Ptr<const Ipv4StaticRouting> GetRoutingTableAssociation() const;

    AddressSet GetSymmetricNeighbors() const;
    /// \return the flooding set
    AddressSet GetMprSet() const;
    /// \return the neighbours that this node asks to advertise their link to it
    AddressSet GetAdvertisedSet() const;
    /// \return the neighbours whose advertised set holds this node: what its TCs list
    AddressSet GetAdvertisedSelectors() const;
    /// \return the value of the link to a symmetric neighbour; NaN for any other address
    double GetLinkValue(Ipv4Address neighbor) const;
    /// \return the value of the route to a node; NaN if there is none
    double GetRouteValue(Ipv4Address destination) const;
    std::vector<olsr::RoutingTableEntry> GetRoutingTableEntries() const;
    const olsr::NeighborSet& GetNeighbors() const;
    const olsr::TwoHopNeighborSet& GetTwoHopNeighbors() const;
    const olsr::MprSelectorSet& GetMprSelectors() const;
    const olsr::TopologySet& GetTopologySet() const;
    const olsr::OlsrState& GetOlsrState() const;

    /// Logs the neighbourhood and routes under RelayOlsrRoutingProtocol, at debug level.
    void Dump();
    void PrintRoutingTable(Ptr<OutputStreamWrapper> stream,
                           Time::Unit unit = Time::S) const override;

  protected:
    void DoDispose() override;

  private:
    uint16_t GetPort() const override;
    std::unique_ptr<Agent> MakeAgent(bool restarted) override;
    olsr_detail::OlsrAgent* GetAgent() const;
    void SetMetricName(std::string name);
    std::string GetMetricName() const;

    std::unique_ptr<olsr_detail::Settings> m_settings;
    std::unique_ptr<olsr_detail::Traces> m_traces;
};

} // namespace ns3::relay

#endif // RELAY_OLSR_ROUTING_PROTOCOL_H
