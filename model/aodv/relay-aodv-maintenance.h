// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_AODV_MAINTENANCE_H
#define RELAY_AODV_MAINTENANCE_H

#include "relay-aodv-state.h"

namespace ns3::relay::aodv_detail
{

/// Link breaks and route errors (sections 6.11 and 6.12).
class Maintenance
{
  public:
    explicit Maintenance(State& state);

    void LinkBroken(const Hop& neighbor);
    void InterfaceLost(uint32_t interface);
    /// A data packet came in on \p interface for a destination that we cannot reach.
    void ReportNoRoute(Ip destination, uint32_t interface);
    /// The packet just routed came from \p sender.
    void NoteSender(const Hop& sender);
    /// Tells the precursors of these routes that they are gone or, with \p noDelete, longer.
    void TellPrecursors(const std::vector<Ip>& destinations, bool noDelete = false);
    void Receive(const Error& error, const Hop& from);

  private:
    void Break(const std::vector<Ip>& destinations);
    /// Sends to \p recipients; an address of zero stands for everyone on that interface.
    void Send(const Error& error, const std::set<Hop>& recipients);

    State& m_state;
    RateLimit m_rateLimit;
    std::shared_ptr<Hop> m_stranded; ///< whom to tell of the last packet that had no route
    ExpiringMap<bool> m_told;        ///< by neighbour and destination
    Deferred m_deferred;
};

} // namespace ns3::relay::aodv_detail

#endif // RELAY_AODV_MAINTENANCE_H
