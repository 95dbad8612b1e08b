// SPDX-License-Identifier: GPL-2.0-only

#include "relay-routing-protocol.h"

#include "relay-accessors.h"
#include "relay-extension-runner.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

#include <stdexcept>

namespace ns3::relay
{

NS_LOG_COMPONENT_DEFINE("RelayRoutingProtocol");
NS_OBJECT_ENSURE_REGISTERED(RoutingProtocol);

void
Host::PassOn(const Transit& transit, Ptr<Ipv4Route> route) const
{
    if (transit.inputInterface == 0)
    {
        // Our own packet is not being forwarded: it keeps its TTL, and counts as no hop.
        ipv4->SendWithHeader(transit.packet->Copy(), transit.header, route);
    }
    else if (MayForward(transit.packet, transit.header))
    {
        transit.forward(route, transit.packet, transit.header);
    }
}

Ptr<Ipv4Route>
Host::LoopbackRoute(Ipv4Address source, Ipv4Address destination) const
{
    const Ptr<Ipv4Route> route = Create<Ipv4Route>();
    route->SetSource(source);
    route->SetDestination(destination);
    route->SetGateway(Ipv4Address::GetLoopback());
    route->SetOutputDevice(ipv4->GetNetDevice(0));
    return route;
}

TypeId
RoutingProtocol::GetTypeId()
{
    static TypeId tid = []() {
        TypeId type = TypeId("ns3::relay::RoutingProtocol")
                          .SetParent<Ipv4RoutingProtocol>()
                          .SetGroupName("Relay");
        PartAttributes<RoutingProtocol, Host> add(type, &RoutingProtocol::m_host);
        add.Flag("FillArpCache",
                 "Enter the link address of each control packet's sender into the ARP cache.",
                 &Host::fillArpCache);
        add.Flag("Salvage",
                 "Route a packet again that the MAC could not deliver, and those queued behind it.",
                 &Host::salvage);
        add.Count("FailuresToBreak",
                  "Frames in a row that must run out of retries before a link counts as broken.",
                  &Host::failuresToBreak,
                  1,
                  50);
        add.Duration("SilenceToBreak",
                     "How old a link's last acknowledgement must be before it counts as broken.",
                     &Host::silenceToBreak,
                     Time(0));
        type.AddTraceSource("Message",
                            "A control message was sent, relayed, received or dropped.",
                            MakePartTraceAccessor(&RoutingProtocol::m_host, &Host::messageTrace),
                            "ns3::relay::RoutingProtocol::MessageTracedCallback");
        type.AddTraceSource("DataDrop",
                            "A data packet was dropped, with the reason.",
                            MakePartTraceAccessor(&RoutingProtocol::m_host, &Host::dataDropTrace),
                            "ns3::relay::RoutingProtocol::DataDropTracedCallback");
        return type;
    }();
    return tid;
}

RoutingProtocol::RoutingProtocol()
    : m_host(std::make_unique<Host>())
{
    m_host->random = CreateObject<UniformRandomVariable>();
}

RoutingProtocol::~RoutingProtocol() = default;

void
RoutingProtocol::SetForwardFilter(ForwardFilter filter)
{
    m_host->filter = std::move(filter);
}

void
RoutingProtocol::SetExtension(Ptr<Extension> extension)
{
    if (m_agent)
    {
        throw std::invalid_argument("an extension must be set before its protocol starts; let it "
                                    "wait with Schedule() if it is to act later");
    }
    m_host->extension = extension;
    m_host->overhear = m_host->reportHops = static_cast<bool>(extension);
}

Ptr<Extension>
RoutingProtocol::GetExtension() const
{
    return m_host->extension;
}

void
RoutingProtocol::SetInterfaceExclusions(std::set<uint32_t> exclusions)
{
    m_host->excluded = std::move(exclusions);
    RefreshInterfaces();
}

std::set<uint32_t>
RoutingProtocol::GetInterfaceExclusions() const
{
    return m_host->excluded;
}

int64_t
RoutingProtocol::AssignStreams(int64_t stream)
{
    m_host->random->SetStream(stream);
    return 1;
}

uint64_t
RoutingProtocol::GetMalformedCount() const
{
    return m_host->malformed;
}

std::size_t
RoutingProtocol::GetStateSize() const
{
    return m_agent ? m_agent->GetStateSize() : 0;
}

void
RoutingProtocol::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_host->ipv4 = ipv4;
    // A node initialises its parts once, so one that is running already will not start us.
    if (const Ptr<Node> node = ipv4->GetObject<Node>(); node && node->IsInitialized())
    {
        Simulator::ScheduleWithContext(node->GetId(),
                                       Time(0),
                                       &RoutingProtocol::Start,
                                       Ptr<RoutingProtocol>(this));
    }
}

void
RoutingProtocol::DoInitialize()
{
    Start();
    Ipv4RoutingProtocol::DoInitialize();
}

void
RoutingProtocol::DoDispose()
{
    m_runner.reset();
    m_agent.reset();
    m_host->extension = nullptr;
    m_host->channel.reset();
    m_host->ipv4 = nullptr;
    m_host->filter = nullptr;
    Ipv4RoutingProtocol::DoDispose();
}

void
RoutingProtocol::Start()
{
    if (m_agent || !m_host->ipv4)
    {
        return;
    }
    NS_LOG_FUNCTION(this);
    m_host->channel = std::make_unique<ControlChannel>(m_host->ipv4, GetPort(), *m_host);
    m_host->channel->Refresh(m_host->excluded);
    BeginLife(false);
}

void
RoutingProtocol::BeginLife(bool restarted)
{
    m_runner.reset();
    m_agent = MakeAgent(restarted);
    m_host->channel->SetListener(m_agent.get());
    if (m_host->extension)
    {
        m_runner = std::make_unique<ExtensionRunner>(*this, *m_host, *m_agent, GetPort());
        m_host->extension->Start();
    }
}

void
RoutingProtocol::Restart()
{
    if (m_agent)
    {
        Simulator::ScheduleWithContext(m_host->ipv4->GetObject<Node>()->GetId(),
                                       Time(0),
                                       &RoutingProtocol::DoRestart,
                                       Ptr<RoutingProtocol>(this));
    }
}

void
RoutingProtocol::DoRestart()
{
    if (!m_agent)
    {
        return;
    }
    NS_LOG_FUNCTION(this);
    m_agent->BeforeRestart();
    if (m_runner)
    {
        m_runner->BeforeRestart();
    }
    BeginLife(true);
}

void
RoutingProtocol::RefreshInterfaces()
{
    if (m_agent)
    {
        m_host->channel->Refresh(m_host->excluded);
    }
}

void
RoutingProtocol::NotifyInterfaceUp(uint32_t /*interface*/)
{
    RefreshInterfaces();
}

void
RoutingProtocol::NotifyInterfaceDown(uint32_t /*interface*/)
{
    RefreshInterfaces();
}

void
RoutingProtocol::NotifyAddAddress(uint32_t /*interface*/, Ipv4InterfaceAddress /*address*/)
{
    RefreshInterfaces();
}

void
RoutingProtocol::NotifyRemoveAddress(uint32_t /*interface*/, Ipv4InterfaceAddress /*address*/)
{
    RefreshInterfaces();
}

Ptr<Ipv4Route>
RoutingProtocol::RouteOutput(Ptr<Packet> packet,
                             const Ipv4Header& header,
                             Ptr<NetDevice> oif,
                             Socket::SocketErrno& error)
{
    Start();
    error = Socket::ERROR_NOROUTETOHOST;
    const Ipv4Address destination = header.GetDestination();
    if (!m_agent || destination.IsMulticast())
    {
        return nullptr;
    }

    Ptr<Ipv4Route> route;
    for (const Interface& interface : m_host->channel->GetInterfaces())
    {
        const bool broadcast =
            destination.IsBroadcast() || destination.Get() == interface.BroadcastAddress();
        if (!route && broadcast && (!oif || oif == interface.device))
        {
            route = m_host->channel->MakeRoute(interface, destination.Get(), destination.Get());
        }
    }
    if (m_host->ipv4->GetInterfaceForAddress(destination) >= 0)
    {
        route = m_host->LoopbackRoute(destination, destination);
    }
    else if (!route && IsHostAddress(destination.Get()))
    {
        route = m_runner && packet && !oif ? m_runner->Divert(destination) : nullptr;
        route = route ? route : m_agent->RouteOwn(packet, header, oif);
    }

    NS_LOG_LOGIC("to " << destination << (route ? ": routed" : ": no route"));
    if (route)
    {
        error = Socket::ERROR_NOTERROR;
    }
    return route;
}

bool
RoutingProtocol::RouteInput(Ptr<const Packet> packet,
                            const Ipv4Header& header,
                            Ptr<const NetDevice> idev,
                            compat::CallbackArg<UnicastForwardCallback> forward,
                            compat::CallbackArg<MulticastForwardCallback> /*multicast*/,
                            compat::CallbackArg<LocalDeliverCallback> deliver,
                            compat::CallbackArg<ErrorCallback> fail)
{
    const Ipv4Address destination = header.GetDestination();
    if (!m_agent)
    {
        return false;
    }
    const uint32_t input = m_host->ipv4->GetInterfaceForDevice(idev);
    const bool mayBeCopy = m_host->salvage && input != 0;
    if (m_host->ipv4->IsDestinationAddress(destination, input))
    {
        // A list has delivered a multicast packet already, and passes no callback.
        if (deliver.IsNull())
        {
            return false;
        }
        const Interface* interface = m_host->channel->Find(input);
        const bool broadcast = interface && (destination.IsBroadcast() ||
                                             destination.Get() == interface->BroadcastAddress());
        if (broadcast ? m_agent->AcceptBroadcast({packet, header, input, forward, fail})
                      : !(mayBeCopy && m_host->copies.WasDelivered(*packet, header)))
        {
            if (broadcast || !m_runner ||
                !m_runner->TakeDelivery({packet, header, input, forward, fail}, deliver))
            {
                deliver(packet, header, input);
            }
        }
        return true;
    }
    if (!IsHostAddress(destination.Get()))
    {
        return false;
    }
    if (input != 0 && !m_host->ipv4->IsForwarding(input))
    {
        fail(packet, header, Socket::ERROR_NOROUTETOHOST);
        return true;
    }
    if (mayBeCopy && m_host->copies.WasForwarded(*packet, header))
    {
        return true;
    }
    const Transit transit{packet, header, input, forward, fail};
    return (m_runner && m_runner->TakeForward(transit)) || m_agent->Forward(transit);
}

void
RoutingProtocol::PrintTableHeading(std::ostream& out, Time::Unit unit, const char* name) const
{
    const Ptr<Node> node = m_host->ipv4->GetObject<Node>();
    out << "Node: " << node->GetId() << ", Time: " << Now().As(unit)
        << ", Local time: " << node->GetLocalTime().As(unit) << ", " << name << " Routing table\n";
}

} // namespace ns3::relay
