// SPDX-License-Identifier: GPL-2.0-only

#include "relay-olsr-forwarder.h"

#include "ns3/simulator.h"

namespace ns3::relay::olsr_detail
{

Forwarder::Forwarder(Host& host, const State& state, RouteTable& routes, Announcer& announcer)
    : m_host(host),
      m_state(state),
      m_routes(routes),
      m_announcer(announcer),
      m_waiting(host, state.settings.maxQueueLen, state.settings.maxQueueTime)
{
}

std::optional<Route>
Forwarder::Choose(Ip destination, bool mayReturn)
{
    const auto detour = m_detours.find(destination);
    auto route = detour == m_detours.end()
                     ? std::nullopt
                     : m_routes.ToHostAvoiding(destination, detour->second.avoided);
    if (!route && (mayReturn || detour == m_detours.end()))
    {
        route = m_routes.ToHost(destination);
    }
    if (route || m_state.topology.GetGateways().empty())
    {
        return route;
    }
    // A gateway leaves its own networks to its other routing protocols, not to another gateway.
    std::optional<Ip> ownMask;
    for (const Subnet& network : m_announcer.OwnNetworks())
    {
        if (network.Contains(destination))
        {
            ownMask = std::max(ownMask.value_or(0), network.mask);
        }
    }
    return m_routes.ToNetworkOf(destination, ownMask);
}

Ptr<Ipv4Route>
Forwarder::ToIpRoute(Ip destination, const std::optional<Route>& route) const
{
    const Interface* interface = route ? m_host.channel->Find(route->link.interface) : nullptr;
    return interface ? m_host.channel->MakeRoute(*interface, destination, route->link.address)
                     : nullptr;
}

// Any other destination may be one for the node's other routing protocols.
const Interface*
Forwarder::WaitingPlace(const Ipv4Header& header) const
{
    for (const Interface& interface : m_host.channel->GetInterfaces())
    {
        if (m_state.settings.maxQueueTime.IsStrictlyPositive() &&
            ((interface.address ^ header.GetDestination().Get()) & interface.mask) == 0)
        {
            return &interface;
        }
    }
    return nullptr;
}

Ptr<Ipv4Route>
Forwarder::RouteOwn(const Ipv4Header& header, Ptr<NetDevice> oif)
{
    const Ip destination = header.GetDestination().Get();
    if (const Ptr<Ipv4Route> route = ToIpRoute(destination, Choose(destination, true)))
    {
        return !oif || route->GetOutputDevice() == oif ? route : nullptr;
    }
    // The packet comes back through Forward() complete with its headers, and waits there.
    const Interface* interface = oif ? nullptr : WaitingPlace(header);
    return interface ? m_host.LoopbackRoute(Ipv4Address(interface->address),
                                            header.GetDestination())
                     : nullptr;
}

bool
Forwarder::Dispatch(const Transit& transit)
{
    const Ip destination = transit.header.GetDestination().Get();
    const Visit* earlier = m_visits.Find(IdentityOf(transit.header), Now());
    const auto chosen = Choose(destination, !earlier || earlier->loops < 2);
    const Ptr<Ipv4Route> route = ToIpRoute(destination, chosen);
    if (!route)
    {
        return false;
    }
    if (m_state.settings.escapeLoops)
    {
        Visit& visit = m_visits.Hold(IdentityOf(transit.header), Now(), Now() + Seconds(2));
        visit.ttl = std::max(visit.ttl, transit.header.GetTtl());
        visit.next = chosen->link.address;
    }
    m_host.PassOn(transit, route);
    return true;
}

// A copy that a lost acknowledgement made comes with much the same TTL; a loop takes two or more.
int
Forwarder::CountLoops(const Ipv4Header& header)
{
    Visit* visit = m_visits.Find(IdentityOf(header), Now());
    if (!visit || header.GetTtl() + 2 > visit->ttl)
    {
        return 0;
    }
    visit->ttl = header.GetTtl();
    ++visit->loops;
    m_announcer.RaiseAlarm();
    // By then a HELLO has most likely told one of us what the other knows.
    Detour& detour = m_detours[header.GetDestination().Get()];
    if (detour.avoided.empty())
    {
        detour.until = Now() + m_state.settings.helloInterval / 2;
        m_release.NoLaterThan(detour.until);
    }
    detour.avoided.insert(m_state.topology.MainAddressOf(visit->next));
    return visit->loops;
}

bool
Forwarder::Forward(const Transit& transit)
{
    // A packet that is lost in the tables would tour the network until its TTL ran out.
    constexpr int MOST_LOOPS = 4;
    if (m_state.settings.escapeLoops && CountLoops(transit.header) >= MOST_LOOPS)
    {
        m_waiting.Drop(transit, DropReason::NO_ROUTE);
        return true;
    }
    if (Dispatch(transit))
    {
        return true;
    }
    if (!WaitingPlace(transit.header) || IsIcmpError(transit))
    {
        return false;
    }
    m_announcer.RaiseAlarm();
    m_waiting.Push(transit);
    return true;
}

void
Forwarder::FollowRoutes()
{
    if (m_waiting.GetSize() > 0 && m_triedVersion != m_routes.GetVersion())
    {
        m_release.NoLaterThan(Now());
    }
}

void
Forwarder::Release()
{
    for (auto detour = m_detours.begin(); detour != m_detours.end();)
    {
        if (detour->second.until <= Now())
        {
            detour = m_detours.erase(detour);
        }
        else
        {
            m_release.NoLaterThan(detour++->second.until);
        }
    }
    m_triedVersion = m_routes.GetVersion();
    for (Ip destination : m_waiting.GetDestinations())
    {
        if (!Choose(destination))
        {
            continue;
        }
        for (const Transit& transit : m_waiting.Take(destination))
        {
            if (!Dispatch(transit))
            {
                m_waiting.Drop(transit, DropReason::NO_ROUTE);
            }
        }
    }
}

void
Forwarder::DropWaiting(DropReason reason)
{
    m_waiting.DropAll(reason);
}

} // namespace ns3::relay::olsr_detail
