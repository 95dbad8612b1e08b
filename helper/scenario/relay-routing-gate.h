// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_ROUTING_GATE_H
#define RELAY_ROUTING_GATE_H

#include "ns3/ipv4-list-routing.h"
#include "ns3/relay-compat.h"
#include "ns3/relay-protocols.h"

namespace ns3::relay
{

/**
 * Makes a node selfish under any protocol: the protocol handles each packet as always, and what it
 * then forwards for another node goes nowhere. As a list of one, it lets ns-3's helpers find the
 * protocol within.
 */
class RoutingGate : public Ipv4ListRouting
{
  public:
    using Dropped = std::function<void(Ptr<const Packet> packet)>;

    static TypeId GetTypeId();
    RoutingGate(Ptr<Ipv4RoutingProtocol> protocol, const ProtocolEntry& entry, Dropped dropped);

    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> oif,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> idev,
                    compat::CallbackArg<UnicastForwardCallback> forward,
                    compat::CallbackArg<MulticastForwardCallback> multicast,
                    compat::CallbackArg<LocalDeliverCallback> deliver,
                    compat::CallbackArg<ErrorCallback> fail) override;

  protected:
    void DoDispose() override;

  private:
    void Swallow(Ptr<Ipv4Route> route, Ptr<const Packet> packet, const Ipv4Header& header);

    Ptr<Ipv4RoutingProtocol> m_protocol;
    decltype(ProtocolEntry::isInTransit) m_isInTransit;
    Dropped m_dropped;
};

} // namespace ns3::relay

#endif // RELAY_ROUTING_GATE_H
