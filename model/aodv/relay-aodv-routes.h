// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_AODV_ROUTES_H
#define RELAY_AODV_ROUTES_H

#include "relay-aodv-settings.h"

#include <functional>
#include <map>
#include <optional>
#include <set>

namespace ns3::relay::aodv_detail
{

/// A neighbour, as reached through one of our interfaces.
using Hop = LinkId;

struct Route
{
    Hop next{};
    uint8_t hops = 0;
    bool valid = false;
    std::optional<uint32_t> sequence;
    /// Whether the destination vouched for this route under that number. Only then may we offer
    /// the route to others, and only then must losing it raise the number.
    bool vouched = false;
    Time until; ///< a valid route expires then, and an invalid one is deleted
    /// Until when the next hop is known to hold a route too. Data from elsewhere leaves it behind.
    Time confirmedUntil;
    Time repairableUntil;
    std::set<Hop> precursors;
};

/// What a RREQ, RREP or HELLO says about the way to a node.
struct Offer
{
    Ip destination;
    uint32_t sequence;
    uint8_t hops;
    Hop next;
    Time until;
};

/**
 * RFC 3561 sections 6.1 and 6.2. Entries age when they are looked at, with no timer.
 *
 * Routes are free of loops because along each one the next hop holds a newer number, or the same
 * number and fewer hops. Every update here keeps that so.
 */
class RouteTable
{
  public:
    RouteTable(const Settings& settings, std::function<void(Ip)> onChange);

    Route* Find(Ip destination, const Time& now);
    Route* FindValid(Ip destination, const Time& now);
    /// Takes the offer if it is fresher or shorter. \return whether it was
    bool Consider(const Offer& offer, const Time& now);
    /// Makes the route to a neighbour direct, leaving its number alone.
    void HeardFrom(const Hop& neighbor, const Time& until, const Time& now);
    /// Keeps a valid route through \p through alive, as that neighbour has just used it too.
    void Extend(Ip destination, const Hop& through, const Time& now);
    /// Section 6.2: keeps the way back alive, as data of \p source has come from \p from.
    void ExtendBack(Ip source, const Hop& from, const Time& now);
    /// \p reported is the number that a RERR gave for the destination.
    void Invalidate(Ip destination,
                    const Time& now,
                    std::optional<uint32_t> reported = std::nullopt);
    void RemovePrecursor(const Hop& neighbor);

    /// \return a copy of each entry as it is at \p now
    std::map<Ip, Route> Snapshot(const Time& now) const;
    /// \return the destinations of the valid routes whose next hop passes \p test
    std::vector<Ip> ValidThrough(const std::function<bool(const Hop&)>& test,
                                 const Time& now) const;
    std::size_t GetSize() const;

  private:
    /// \return whether the entry still exists
    bool Age(Route& route, const Time& now) const;
    void MarkInvalid(Route& route, const Time& since) const;
    Route& FindOrAdd(Ip destination, const Time& now);

    const Settings& m_settings;
    std::function<void(Ip)> m_onChange;
    std::map<Ip, Route> m_routes;
    Time m_nextSweep;
};

} // namespace ns3::relay::aodv_detail

#endif // RELAY_AODV_ROUTES_H
