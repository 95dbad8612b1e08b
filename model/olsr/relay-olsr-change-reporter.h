// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_OLSR_CHANGE_REPORTER_H
#define RELAY_OLSR_CHANGE_REPORTER_H

#include "relay-olsr-announcer.h"
#include "relay-olsr-routes.h"

namespace ns3::relay::olsr_detail
{

/// Tells connected trace sinks of each change as it happens. Without sinks it computes nothing.
class ChangeReporter
{
  public:
    explicit ChangeReporter(Traces& traces);

    void Report(const State& state, Announcer& announcer, RouteTable& routes);

  private:
    void ReportNeighborhood(const State& state, Announcer& announcer);

    Traces& m_traces;
    uint64_t m_neighborVersion = 0;
    uint64_t m_selectorVersion = 0;
    uint64_t m_topologyVersion = 0;
    uint64_t m_routeVersion = 0;
    std::set<Ip> m_neighbors;
    std::set<Ip> m_selectors;
    Relays m_relays;
    std::map<Ip, Route> m_routes;
};

} // namespace ns3::relay::olsr_detail

#endif // RELAY_OLSR_CHANGE_REPORTER_H
