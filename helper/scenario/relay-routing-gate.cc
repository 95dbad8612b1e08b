// SPDX-License-Identifier: GPL-2.0-only

#include "relay-routing-gate.h"

#include "ns3/ipv4-route.h"

namespace ns3::relay
{

TypeId
RoutingGate::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::RoutingGate").SetParent<Ipv4ListRouting>().SetGroupName("Relay");
    return tid;
}

RoutingGate::RoutingGate(Ptr<Ipv4RoutingProtocol> protocol,
                         const ProtocolEntry& entry,
                         Dropped dropped)
    : m_protocol(protocol),
      m_isInTransit(entry.isInTransit),
      m_dropped(std::move(dropped))
{
    Ipv4ListRouting::AddRoutingProtocol(protocol, 0);
}

Ptr<Ipv4Route>
RoutingGate::RouteOutput(Ptr<Packet> packet,
                         const Ipv4Header& header,
                         Ptr<NetDevice> oif,
                         Socket::SocketErrno& error)
{
    return m_protocol->RouteOutput(packet, header, oif, error);
}

bool
RoutingGate::RouteInput(Ptr<const Packet> packet,
                        const Ipv4Header& header,
                        Ptr<const NetDevice> idev,
                        compat::CallbackArg<UnicastForwardCallback> forward,
                        compat::CallbackArg<MulticastForwardCallback> multicast,
                        compat::CallbackArg<LocalDeliverCallback> deliver,
                        compat::CallbackArg<ErrorCallback> fail)
{
    const Ptr<Node> node = idev->GetNode();
    if (m_isInTransit && m_isInTransit(node, header, packet))
    {
        m_dropped(packet);
        return true;
    }
    // A node's own packets come this way too, when they have waited for a route.
    const bool own = node->GetObject<Ipv4>()->GetInterfaceForAddress(header.GetSource()) >= 0;
    return m_protocol->RouteInput(packet,
                                  header,
                                  idev,
                                  own ? forward : MakeCallback(&RoutingGate::Swallow, this),
                                  multicast,
                                  deliver,
                                  fail);
}

void
RoutingGate::Swallow(Ptr<Ipv4Route> /*route*/,
                     Ptr<const Packet> packet,
                     const Ipv4Header& /*header*/)
{
    m_dropped(packet);
}

void
RoutingGate::DoDispose()
{
    m_protocol = nullptr;
    Ipv4ListRouting::DoDispose();
}

} // namespace ns3::relay
