// SPDX-License-Identifier: GPL-2.0-only

#include "relay-aodv-routes.h"

#include "../common/relay-sequence.h"

#include <utility>

namespace ns3::relay::aodv_detail
{

RouteTable::RouteTable(const Settings& settings, std::function<void(Ip)> onChange)
    : m_settings(settings),
      m_onChange(std::move(onChange))
{
}

void
RouteTable::MarkInvalid(Route& route, const Time& since) const
{
    if (std::exchange(route.vouched, false))
    {
        ++*route.sequence;
    }
    route.valid = false;
    route.until = since + m_settings.DeletePeriod();
}

bool
RouteTable::Age(Route& route, const Time& now) const
{
    if (route.valid && route.until <= now)
    {
        MarkInvalid(route, route.until);
        route.precursors.clear();
    }
    return route.until > now;
}

Route*
RouteTable::Find(Ip destination, const Time& now)
{
    const auto found = m_routes.find(destination);
    return found != m_routes.end() && Age(found->second, now) ? &found->second : nullptr;
}

Route*
RouteTable::FindValid(Ip destination, const Time& now)
{
    Route* route = Find(destination, now);
    return route && route->valid ? route : nullptr;
}

Route&
RouteTable::FindOrAdd(Ip destination, const Time& now)
{
    if (Route* route = Find(destination, now))
    {
        return *route;
    }
    if (now >= m_nextSweep)
    {
        m_nextSweep = now + m_settings.DeletePeriod();
        for (auto entry = m_routes.begin(); entry != m_routes.end();)
        {
            entry = Age(entry->second, now) ? std::next(entry) : m_routes.erase(entry);
        }
    }
    return m_routes[destination] = Route();
}

bool
RouteTable::Consider(const Offer& offer, const Time& now)
{
    if (offer.until <= now)
    {
        return false;
    }
    Route& route = FindOrAdd(offer.destination, now);
    const bool sameNumber = route.sequence == offer.sequence;
    const bool better = !route.sequence || IsNewer(offer.sequence, *route.sequence) ||
                        (sameNumber && (!route.valid || offer.hops < route.hops));
    if (!better)
    {
        if (sameNumber && route.valid)
        {
            route.vouched = true;
            if (route.next == offer.next)
            {
                route.until = Max(route.until, offer.until);
                route.confirmedUntil = Max(route.confirmedUntil, offer.until);
            }
        }
        return false;
    }
    const bool changed = !route.valid || !(route.next == offer.next) || route.hops != offer.hops;
    route.until = route.valid ? Max(route.until, offer.until) : offer.until;
    route.confirmedUntil = offer.until;
    route.next = offer.next;
    route.hops = offer.hops;
    route.sequence = offer.sequence;
    route.valid = route.vouched = true;
    if (changed)
    {
        m_onChange(offer.destination);
    }
    return true;
}

void
RouteTable::HeardFrom(const Hop& neighbor, const Time& until, const Time& now)
{
    if (until <= now)
    {
        return;
    }
    Route& route = FindOrAdd(neighbor.address, now);
    // Of two links to one address, the one in use stays.
    const bool direct = route.valid && route.next.address == neighbor.address;
    route.until = route.valid ? Max(route.until, until) : until;
    route.confirmedUntil = route.until;
    if (!direct)
    {
        route.next = neighbor;
        route.hops = 1;
        route.valid = true;
        m_onChange(neighbor.address);
    }
}

void
RouteTable::Extend(Ip destination, const Hop& through, const Time& now)
{
    if (Route* route = FindValid(destination, now); route && route->next == through)
    {
        route->confirmedUntil = Max(route->confirmedUntil, now + m_settings.activeRouteTimeout);
        route->until = Max(route->until, route->confirmedUntil);
    }
}

// A loop forms when a node forgets a destination while another still routes to it through that
// node. So the entry lasts while the data does, as the nodes after us keep theirs alive by it. And
// a route that the data does not follow expires before its own next hop can have forgotten.
void
RouteTable::ExtendBack(Ip source, const Hop& from, const Time& now)
{
    Extend(source, from, now);
    Route* route = Find(source, now);
    if (route && route->valid)
    {
        const Time limit = m_settings.limitReverseRoutes
                               ? route->confirmedUntil + m_settings.DeletePeriod() / 2
                               : Time::Max();
        route->until = Max(route->until, Min(now + m_settings.activeRouteTimeout, limit));
    }
    else if (route && m_settings.limitReverseRoutes)
    {
        route->until = now + m_settings.DeletePeriod();
    }
}

void
RouteTable::Invalidate(Ip destination, const Time& now, std::optional<uint32_t> reported)
{
    if (Route* route = FindValid(destination, now))
    {
        MarkInvalid(*route, now);
        if (reported && route->sequence)
        {
            route->sequence = Newest(*reported, *route->sequence);
        }
        m_onChange(destination);
    }
}

void
RouteTable::RemovePrecursor(const Hop& neighbor)
{
    for (auto& entry : m_routes)
    {
        entry.second.precursors.erase(neighbor);
    }
}

std::map<Ip, Route>
RouteTable::Snapshot(const Time& now) const
{
    std::map<Ip, Route> routes;
    for (auto [destination, route] : m_routes)
    {
        if (Age(route, now))
        {
            routes.emplace_hint(routes.end(), destination, std::move(route));
        }
    }
    return routes;
}

std::vector<Ip>
RouteTable::ValidThrough(const std::function<bool(const Hop&)>& test, const Time& now) const
{
    std::vector<Ip> destinations;
    for (const auto& [destination, route] : m_routes)
    {
        if (route.valid && route.until > now && test(route.next))
        {
            destinations.push_back(destination);
        }
    }
    return destinations;
}

std::size_t
RouteTable::GetSize() const
{
    return m_routes.size();
}

} // namespace ns3::relay::aodv_detail
