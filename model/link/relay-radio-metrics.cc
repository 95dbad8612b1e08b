// SPDX-License-Identifier: GPL-2.0-only

#include "relay-radio-metrics.h"

#include "../graph/relay-type-id.h"
#include "relay-radio-monitor.h"

namespace ns3::relay
{

NS_OBJECT_ENSURE_REGISTERED(RadioMetric);
RELAY_PLAIN_TYPE_ID(BandwidthMetric, RadioMetric);
RELAY_PLAIN_TYPE_ID(DelayMetric, RadioMetric);

TypeId
RadioMetric::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::RadioMetric").SetParent<LinkMetric>().SetGroupName("Relay");
    return tid;
}

void
RadioMetric::Observe(Ptr<NetDevice> device)
{
    auto& monitor = m_monitors[device->GetIfIndex()];
    if (!monitor)
    {
        monitor = std::make_shared<RadioMonitor>(device);
    }
}

void
RadioMetric::DoDispose()
{
    m_monitors.clear();
    LinkMetric::DoDispose();
}

RadioEstimate
RadioMetric::Estimate(const LinkReport& link)
{
    RadioMetric::Observe(link.device);
    return m_monitors[link.device->GetIfIndex()]->Estimate(link);
}

PathKind
BandwidthMetric::GetPathKind() const
{
    return PathKind::WIDEST;
}

double
BandwidthMetric::MeasureLink(const LinkReport& link)
{
    const RadioEstimate radio = Estimate(link);
    return radio.rateMbps * radio.success * radio.idleShare;
}

PathKind
DelayMetric::GetPathKind() const
{
    return PathKind::ADDITIVE;
}

double
DelayMetric::MeasureLink(const LinkReport& link)
{
    constexpr double TYPICAL_PACKET_KILOBITS = 8;
    const RadioEstimate radio = Estimate(link);
    const double attemptMs = radio.overheadMs + TYPICAL_PACKET_KILOBITS / radio.rateMbps;
    return attemptMs / radio.idleShare * (1 / radio.success + radio.queuedPackets);
}

} // namespace ns3::relay
