// SPDX-License-Identifier: GPL-2.0-only

#include "relay-olsr-change-reporter.h"

#include "relay-olsr-ns3-types.h"

#include <utility>

namespace ns3::relay::olsr_detail
{

namespace
{

/// Brings \p remembered up to date. \return whether it differed
template <typename T>
bool
Differs(T& remembered, const T& current)
{
    return !(std::exchange(remembered, current) == current);
}

} // namespace

ChangeReporter::ChangeReporter(Traces& traces)
    : m_traces(traces)
{
}

void
ChangeReporter::ReportNeighborhood(const State& state, Announcer& announcer)
{
    if (!m_traces.neighborsChanged.IsEmpty() && Differs(m_neighbors, state.neighbors.List()))
    {
        m_traces.neighborsChanged(ToAddresses(m_neighbors));
    }
    if (!m_traces.mprComputed.IsEmpty())
    {
        m_traces.mprComputed(ToAddresses(announcer.GetRelays().flooding));
    }
    if (!m_traces.mprChanged.IsEmpty() &&
        Differs(m_relays.flooding, announcer.GetRelays().flooding))
    {
        m_traces.mprChanged(ToAddresses(m_relays.flooding));
    }
    if (!m_traces.advertisedChanged.IsEmpty() &&
        Differs(m_relays.advertised, announcer.GetRelays().advertised))
    {
        m_traces.advertisedChanged(ToAddresses(m_relays.advertised));
    }
}

void
ChangeReporter::Report(const State& state, Announcer& announcer, RouteTable& routes)
{
    if (Differs(m_neighborVersion, state.neighbors.GetVersion()))
    {
        ReportNeighborhood(state, announcer);
    }
    if (Differs(m_selectorVersion, state.neighbors.GetSelectorVersion()) &&
        !m_traces.selectorsChanged.IsEmpty() &&
        Differs(m_selectors, state.neighbors.List(&Neighbor::IsMprSelector)))
    {
        m_traces.selectorsChanged(ToAddresses(m_selectors));
    }
    if (Differs(m_topologyVersion, state.topology.GetVersion()) &&
        !m_traces.topologyChanged.IsEmpty())
    {
        m_traces.topologyChanged(state.topology.CountLinks());
    }
    if (Differs(m_routeVersion, routes.GetVersion()) && !m_traces.routesChanged.IsEmpty() &&
        Differs(m_routes, routes.AllHosts()))
    {
        m_traces.routesChanged(m_routes.size());
    }
}

} // namespace ns3::relay::olsr_detail
