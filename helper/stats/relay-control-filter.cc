// SPDX-License-Identifier: GPL-2.0-only

#include "relay-control-filter.h"

#include "../../model/aodv/relay-aodv-messages.h"
#include "../../model/olsr/relay-olsr-messages.h"
#include "relay-record-tag.h"

#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-list-routing.h"
#include "ns3/node-list.h"
#include "ns3/object-ptr-container.h"
#include "ns3/relay-flood-service.h"
#include "ns3/simulator.h"
#include "ns3/udp-l4-protocol.h"

namespace ns3::relay
{

namespace
{

/// What the routing protocols of a node are known to send.
struct Routing
{
    explicit Routing(const Ipv4& ip)
    {
        Add(ip.GetRoutingProtocol());
    }

    void Add(Ptr<Ipv4RoutingProtocol> protocol)
    {
        static const std::map<std::string, std::set<uint16_t>> known{
            {"ns3::relay::OlsrRoutingProtocol", {olsr_detail::PORT}},
            {"ns3::olsr::RoutingProtocol", {olsr_detail::PORT}},
            {"ns3::relay::AodvRoutingProtocol", {aodv_detail::PORT}},
            {"ns3::aodv::RoutingProtocol", {aodv_detail::PORT}},
            {"ns3::dsdv::RoutingProtocol", {DSDV_PORT}},
            {"ns3::Ipv4ListRouting", {}},
            {"ns3::relay::RoutingGate", {}},
            {"ns3::Ipv4StaticRouting", {}},
            {"ns3::Ipv4GlobalRouting", {}},
        };
        if (!protocol)
        {
            return;
        }
        if (const auto found = known.find(protocol->GetInstanceTypeId().GetName());
            found != known.end())
        {
            ports.insert(found->second.begin(), found->second.end());
        }
        else
        {
            hasStranger = true;
        }
        const auto list = DynamicCast<Ipv4ListRouting>(protocol);
        for (uint32_t i = 0; list && i < list->GetNRoutingProtocols(); ++i)
        {
            int16_t priority = 0;
            Add(list->GetRoutingProtocol(i, priority));
        }
    }

    std::set<uint16_t> ports;
    bool hasStranger = false;
};

std::set<uint16_t>
OpenPorts(Ptr<Node> node)
{
    ObjectPtrContainerValue sockets;
    node->GetObject<UdpL4Protocol>()->GetAttribute("SocketList", sockets);
    std::set<uint16_t> ports;
    for (auto socket = sockets.Begin(); socket != sockets.End(); ++socket)
    {
        Address bound;
        DynamicCast<Socket>(socket->second)->GetSockName(bound);
        if (InetSocketAddress::IsMatchingType(bound))
        {
            ports.insert(InetSocketAddress::ConvertFrom(bound).GetPort());
        }
    }
    return ports;
}

bool
IsForAllNeighbors(Ipv4Address destination, const Ipv4& ip)
{
    for (uint32_t i = 1; i < ip.GetNInterfaces(); ++i)
    {
        if (ip.GetNAddresses(i) > 0 && ip.GetAddress(i, 0).GetBroadcast() == destination)
        {
            return true;
        }
    }
    return destination.IsBroadcast() || destination.IsMulticast();
}

/// No event can be scheduled ahead of the nodes' start. A part of the first node runs that early.
class StartSignal : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::relay::StartSignal").SetParent<Object>().SetGroupName("Relay");
        return tid;
    }

    static void Connect(Ptr<Node> node, const Callback<void>& listener)
    {
        if (!node->GetObject<StartSignal>())
        {
            node->AggregateObject(CreateObject<StartSignal>());
        }
        node->GetObject<StartSignal>()->m_listeners.push_back(listener);
    }

  private:
    void DoInitialize() override
    {
        for (const Callback<void>& listener : m_listeners)
        {
            listener();
        }
    }

    std::vector<Callback<void>> m_listeners;
};

} // namespace

void
ControlFilter::Watch(Ptr<Node> node)
{
    if (!Routing(*node->GetObject<Ipv4>()).hasStranger)
    {
        return;
    }
    if (m_strangers.empty())
    {
        const Ptr<ControlFilter> self(this);
        StartSignal::Connect(node, MakeCallback(&ControlFilter::NoteScriptPorts, self));
        Simulator::ScheduleNow(&ControlFilter::NoteStartPorts, self);
    }
    m_strangers.push_back(node->GetId());
    m_earlyPorts.merge(OpenPorts(node));
}

void
ControlFilter::NoteScriptPorts()
{
    // The first is starting now, and may have started its protocol already.
    for (std::size_t i = 1; i < m_strangers.size(); ++i)
    {
        if (const Ptr<Node> node = ns3::NodeList::GetNode(m_strangers[i]); !node->IsInitialized())
        {
            m_scriptPorts.merge(OpenPorts(node));
        }
    }
    for (uint16_t port : m_earlyPorts)
    {
        m_scriptPorts.erase(port);
    }
}

void
ControlFilter::NoteStartPorts()
{
    for (uint32_t node : m_strangers)
    {
        m_startPorts.merge(OpenPorts(ns3::NodeList::GetNode(node)));
    }
}

void
ControlFilter::SetPort(uint16_t port, bool isControl)
{
    m_verdicts[port] = isControl;
}

void
ControlFilter::ClaimOpenPorts()
{
    constexpr uint16_t FIRST_EPHEMERAL_PORT = 49152;
    for (uint32_t node : m_strangers)
    {
        for (uint16_t port : OpenPorts(ns3::NodeList::GetNode(node)))
        {
            if (port > 0 && port < FIRST_EPHEMERAL_PORT)
            {
                m_verdicts.emplace(port, true);
            }
        }
    }
}

bool
ControlFilter::IsControl(const Packet& packet, const IpHeaders& headers, Ipv4& ip)
{
    constexpr uint8_t ICMP = 1;
    constexpr uint8_t TCP = 6;
    constexpr uint8_t DSR_CONTROL = 1;
    // A protocol may carry the flows inside packets of its own.
    if (RecordTag tag; packet.FindFirstMatchingByteTag(tag))
    {
        return false;
    }
    switch (headers.protocol)
    {
    case ICMP:
    case TCP:
        return false;
    case IpHeaders::UDP:
        return IsControlPort(headers, ip);
    case IpHeaders::DSR: {
        uint8_t bytes[IpHeaders::IP_SIZE + 2] = {};
        packet.CopyData(bytes, sizeof bytes);
        return bytes[IpHeaders::IP_SIZE + 1] == DSR_CONTROL;
    }
    default:
        return Routing(ip).hasStranger;
    }
}

bool
ControlFilter::IsControlPort(const IpHeaders& headers, Ipv4& ip)
{
    const uint16_t port = headers.port;
    if (const auto verdict = m_verdicts.find(port); verdict != m_verdicts.end())
    {
        return verdict->second;
    }
    if (!m_data.emplace(&ip, headers.sourcePort, port, headers.destination).second)
    {
        return false;
    }
    const Routing routing(ip);
    const bool standard =
        port == olsr_detail::PORT || port == aodv_detail::PORT || port == DSDV_PORT;
    // A port that was open early may as well be a script's, so it takes a broadcast to prove it.
    const bool amongPeers = IsForAllNeighbors(Ipv4Address(headers.destination), ip) ||
                            (headers.sourcePort == port && m_earlyPorts.count(port) == 0);
    if (routing.ports.count(port) > 0 ||
        (routing.hasStranger &&
         (standard || (amongPeers && IsOpenedByProtocol(port, ip.GetObject<Node>())))))
    {
        return m_verdicts[port] = true;
    }
    return false;
}

bool
ControlFilter::IsOpenedByProtocol(uint16_t port, Ptr<Node> node) const
{
    const bool byApplication = node->GetNApplications() > 0 && m_startPorts.count(port) == 0;
    return port != FloodService::PORT && !byApplication && m_scriptPorts.count(port) == 0 &&
           OpenPorts(node).count(port) > 0;
}

} // namespace ns3::relay
