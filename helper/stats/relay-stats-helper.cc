// SPDX-License-Identifier: GPL-2.0-only

#include "relay-stats-helper.h"

#include "relay-control-counter.h"
#include "relay-flow-ledger.h"

namespace ns3
{

RelayStatsHelper::RelayStatsHelper()
    : m_flows(Create<relay::FlowLedger>()),
      m_control(Create<relay::ControlCounter>())
{
}

RelayStatsHelper::~RelayStatsHelper() = default;

void
RelayStatsHelper::Install(const NodeContainer& nodes)
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        if (m_flows->Watch(nodes.Get(i)))
        {
            m_control->Watch(nodes.Get(i));
        }
    }
}

void
RelayStatsHelper::AddFlow(Ptr<Node> source,
                          Ptr<Node> destination,
                          uint32_t bytes,
                          double perSecond,
                          Time start,
                          Time stop)
{
    m_flows->AddFlow(source, destination, bytes, perSecond, std::move(start), std::move(stop));
}

RelayStats
RelayStatsHelper::GetStats() const
{
    RelayStats stats;
    m_flows->Fill(stats);
    m_control->Fill(stats);
    return stats;
}

} // namespace ns3
