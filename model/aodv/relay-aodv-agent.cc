// SPDX-License-Identifier: GPL-2.0-only

#include "relay-aodv-agent.h"

#include "relay-aodv-extension.h"

#include "ns3/ipv4-list-routing.h"
#include "ns3/log.h"
#include "ns3/relay-aodv-routing-protocol.h"

namespace ns3::relay::aodv_detail
{

NS_LOG_COMPONENT_DEFINE("RelayAodv");

AodvAgent::AodvAgent(Host& host, const Settings& settings, Traces& traces, bool restarted)
    : Agent(host),
      m_state(host, settings, traces, m_linkAlarm),
      m_queue(host, settings.maxQueueLen, settings.maxQueueTime)
{
    if (restarted && settings.rebootWait)
    {
        m_state.silentUntil = Now() + settings.DeletePeriod();
    }
    for (const Interface& interface : host.channel->GetInterfaces())
    {
        AodvAgent::InterfaceUp(interface);
    }
}

void
AodvAgent::Receive(const Datagram& datagram)
{
    m_state.dialect ? m_state.dialect->Receive(datagram) : Handle(datagram);
}

void
AodvAgent::Handle(const Datagram& datagram)
{
    const auto message = Decode(datagram.payload, datagram.source);
    if (!message)
    {
        ReceiveOther(datagram);
        return;
    }
    const Hop from{datagram.interface.index, datagram.source};
    m_hellos.HeardFrom(datagram.interface, datagram.source);
    if (const auto* request = std::get_if<Request>(&*message))
    {
        m_requests.Receive(*request, datagram);
    }
    else if (const auto* error = std::get_if<Error>(&*message))
    {
        m_maintenance.Receive(*error, from);
    }
    else if (const auto* reply = std::get_if<Reply>(&*message); !reply)
    {
        m_host.Report(MessageEvent::RECEIVED, "rrep_ack", datagram.source);
        m_state.links.OnAcknowledgement(from);
    }
    else if (!datagram.broadcast)
    {
        m_replies.Receive(*reply, from);
    }
    else if (reply->hops == 0 && reply->destination == datagram.source)
    {
        m_hellos.Receive(*reply, datagram.interface, datagram.source);
    }
    else
    {
        m_host.ReportDrop("rrep", reply->originator, "broadcast");
    }
    m_discovery.EndSuccessful();
}

void
AodvAgent::ExpireLinks()
{
    const LinkTable::Silent silent = m_state.links.Expire(Now());
    for (const Hop& neighbor : silent.toProbe)
    {
        m_discovery.Probe(neighbor);
    }
    for (const Hop& neighbor : silent.lost)
    {
        NS_LOG_LOGIC(Ipv4Address(neighbor.address) << " fell silent");
        m_maintenance.LinkBroken(neighbor);
    }
}

void
AodvAgent::LinkFailed(const Interface& interface, Ip neighbor, std::optional<uint64_t> uid)
{
    NS_LOG_LOGIC("the link to " << Ipv4Address(neighbor) << " broke");
    m_state.links.OnFailure({interface.index, neighbor}, uid, Now());
    m_maintenance.LinkBroken({interface.index, neighbor});
}

void
AodvAgent::LinkConfirmed(const Interface& interface, Ip neighbor)
{
    m_state.links.OnRadioAnswer({interface.index, neighbor}, Now());
}

void
AodvAgent::InterfaceUp(const Interface& interface)
{
    if (m_state.settings.metric)
    {
        m_state.settings.metric->Observe(interface.device);
    }
}

void
AodvAgent::InterfaceDown(const Interface& interface)
{
    m_state.links.RemoveInterface(interface.index);
    m_state.exchanges.erase(interface.index);
    m_maintenance.InterfaceLost(interface.index);
}

// Section 6.2.
void
AodvAgent::Overheard(const Interface& interface, Ip neighbor, const Packet& packet)
{
    Agent::Overheard(interface, neighbor, packet);
    uint8_t header[20];
    if (packet.CopyData(header, sizeof header) < sizeof header)
    {
        return;
    }
    ByteReader addresses(header + 12, 8);
    const Ip source = addresses.U32();
    const Ip destination = addresses.U32();
    const Hop from{interface.index, neighbor};
    m_hellos.HeardFrom(interface, neighbor);
    if (destination == interface.BroadcastAddress() || !IsHostAddress(destination))
    {
        return;
    }
    m_hellos.NoteData();
    m_maintenance.NoteSender(from);
    const Time now = Now();
    RouteTable& routes = m_state.routes;
    routes.ExtendBack(source, from, now);
    routes.Extend(neighbor, from, now);
    if (const Route* back = routes.FindValid(source, now))
    {
        routes.Extend(back->next.address, back->next, now);
    }
    if (Route* onward = routes.FindValid(destination, now);
        onward && m_state.settings.dataAddsPrecursors)
    {
        onward->precursors.insert(from);
    }
}

Ptr<Ipv4Route>
AodvAgent::UseRoute(Ip destination)
{
    const Route* route = m_state.routes.FindValid(destination, Now());
    const Interface* interface = route ? m_host.channel->Find(route->next.interface) : nullptr;
    if (!interface)
    {
        return nullptr;
    }
    const Hop next = route->next;
    m_state.routes.Extend(destination, next, Now());
    m_state.routes.Extend(next.address, next, Now());
    m_hellos.NoteData();
    return m_host.channel->MakeRoute(*interface, destination, next.address);
}

bool
AodvAgent::BelongsElsewhere(const Ipv4Header& header) const
{
    const Ip destination = header.GetDestination().Get();
    const auto& interfaces = m_host.channel->GetInterfaces();
    if (interfaces.empty() || m_state.AnswersFor(destination))
    {
        return true;
    }
    const auto onSubnet = [destination](const Interface& interface) {
        return ((interface.address ^ destination) & interface.mask) == 0;
    };
    const auto list = DynamicCast<Ipv4ListRouting>(m_host.ipv4->GetRoutingProtocol());
    if (!list || std::any_of(interfaces.begin(), interfaces.end(), onSubnet))
    {
        return false;
    }
    for (uint32_t i = 0; i < list->GetNRoutingProtocols(); ++i)
    {
        int16_t priority = 0;
        Socket::SocketErrno error = Socket::ERROR_NOTERROR;
        const Ptr<Ipv4RoutingProtocol> other = list->GetRoutingProtocol(i, priority);
        if (!DynamicCast<AodvRoutingProtocol>(other) &&
            other->RouteOutput(nullptr, header, nullptr, error))
        {
            return true;
        }
    }
    return false;
}

Ptr<Ipv4Route>
AodvAgent::RouteOwn(Ptr<Packet> packet, const Ipv4Header& header, Ptr<NetDevice> oif)
{
    if (const Ptr<Ipv4Route> route = UseRoute(header.GetDestination().Get()))
    {
        m_discovery.NoteOwnPacket(header.GetDestination().Get(), route->GetSource().Get());
        return !oif || route->GetOutputDevice() == oif ? route : nullptr;
    }
    if (BelongsElsewhere(header))
    {
        return nullptr;
    }
    const Interface* interface =
        oif ? m_host.channel->Find(oif) : &m_host.channel->GetInterfaces().front();
    if (!interface)
    {
        return nullptr;
    }
    if (oif && packet)
    {
        m_boundInterfaces.Hold(packet->GetUid(), Now(), Now() + m_state.settings.maxQueueTime) =
            interface->index;
    }
    // The packet comes back through Forward() complete with its headers, and waits there. Its
    // source address is final, as transport checksums cover it.
    return m_host.LoopbackRoute(Ipv4Address(interface->address), header.GetDestination());
}

bool
AodvAgent::Dispatch(const Transit& transit)
{
    const Ptr<Ipv4Route> route = UseRoute(transit.header.GetDestination().Get());
    if (!route)
    {
        return false;
    }
    const bool own = transit.inputInterface == 0;
    const uint32_t* bound = own ? m_boundInterfaces.Find(transit.packet->GetUid(), Now()) : nullptr;
    if (bound && m_host.ipv4->GetNetDevice(*bound) != route->GetOutputDevice())
    {
        m_queue.Drop(transit, DropReason::NO_ROUTE);
    }
    else
    {
        m_host.PassOn(transit, route);
    }
    return true;
}

bool
AodvAgent::Forward(const Transit& transit)
{
    if (m_state.IsSilent() && m_host.channel->Find(transit.inputInterface) &&
        !BelongsElsewhere(transit.header))
    {
        m_state.silentUntil = Now() + m_state.settings.DeletePeriod(); // section 6.13
        m_state.routes.Invalidate(transit.header.GetDestination().Get(), Now());
    }
    if (Dispatch(transit))
    {
        return true;
    }
    if (BelongsElsewhere(transit.header))
    {
        return false;
    }
    HandleNoRoute(transit);
    return true;
}

void
AodvAgent::HandleNoRoute(const Transit& transit)
{
    const Time now = Now();
    const Ip source = transit.header.GetSource().Get();
    const Ip destination = transit.header.GetDestination().Get();
    const ControlChannel& channel = *m_host.channel;
    const Interface* input = channel.Find(transit.inputInterface);
    const Route* old = m_state.routes.Find(destination, now);
    const bool repairable = old && old->repairableUntil > now;
    const bool persists = m_state.settings.persistentSearch && !m_state.IsSilent();
    const bool repairing =
        persists ? m_discovery.IsRepairing(destination)
                 : m_state.settings.localRepair && m_discovery.IsSearching(destination);
    const bool stranded = input && !repairable && !repairing;

    if (stranded)
    {
        m_maintenance.ReportNoRoute(destination, input->index);
    }
    // An ICMP error in a full queue would push out a packet, which earns another ICMP error.
    if ((stranded && !persists) || IsIcmpError(transit))
    {
        m_queue.Drop(transit, DropReason::NO_ROUTE);
        return;
    }
    if (!input)
    {
        m_discovery.Start(destination,
                          channel.IsOwn(source) ? source : channel.GetInterfaces().front().address);
    }
    else if (stranded)
    {
        m_discovery.Start(destination, input->address);
    }
    else if (!m_discovery.IsSearching(destination))
    {
        const Route* back = m_state.routes.Find(source, now);
        m_discovery.Repair(destination, input->address, back ? back->distance.hops : 0);
    }
    m_queue.Push(transit);
}

void
AodvAgent::Release(Ip destination, Ip originator)
{
    if (m_state.settings.persistentSearch && !m_state.routes.FindValid(destination, Now()) &&
        m_queue.GetDestinations().count(destination) != 0)
    {
        return m_discovery.Start(destination, originator);
    }
    for (const Transit& transit : m_queue.Take(destination))
    {
        if (!Dispatch(transit))
        {
            m_queue.Drop(transit, DropReason::NO_ROUTE);
        }
    }
}

bool
AodvAgent::AcceptBroadcast(const Transit& transit)
{
    return m_broadcasts.Accept(transit);
}

void
AodvAgent::BeforeRestart()
{
    m_queue.DropAll(DropReason::RESTART);
    if (m_state.settings.metric)
    {
        m_state.settings.metric->Forget();
    }
}

std::size_t
AodvAgent::GetStateSize() const
{
    std::size_t size = m_state.routes.GetSize() + m_state.links.GetSize() + m_queue.GetSize() +
                       m_requests.GetSize() + m_replies.GetSize() + m_broadcasts.GetSize() +
                       m_state.costs.GetSize();
    for (const auto& entry : m_state.exchanges)
    {
        size += entry.second.GetSize();
    }
    return size;
}

const State&
AodvAgent::GetState() const
{
    return m_state;
}

const Discovery&
AodvAgent::GetDiscovery() const
{
    return m_discovery;
}

const PacketQueue&
AodvAgent::GetQueue() const
{
    return m_queue;
}

} // namespace ns3::relay::aodv_detail
