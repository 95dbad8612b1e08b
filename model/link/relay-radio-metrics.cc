// SPDX-License-Identifier: GPL-2.0-only

#include "relay-radio-metrics.h"

#include "../graph/relay-type-id.h"
#include "relay-radio-monitor.h"

#include "ns3/double.h"

namespace ns3::relay
{

NS_OBJECT_ENSURE_REGISTERED(RadioMetric);
RELAY_PLAIN_TYPE_ID(BandwidthMetric, RadioMetric);
RELAY_PLAIN_TYPE_ID(DelayMetric, RadioMetric);
RELAY_PLAIN_TYPE_ID(AirtimeMetric, RadioMetric);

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
RadioMetric::Forget()
{
    for (const auto& [device, monitor] : m_monitors)
    {
        monitor->Forget();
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
    return radio.capacityMbps * radio.success * radio.idleShare;
}

PathKind
DelayMetric::GetPathKind() const
{
    return PathKind::ADDITIVE;
}

double
DelayMetric::MeasureLink(const LinkReport& link)
{
    const RadioEstimate radio = Estimate(link);
    // Of the last attempt's overhead only the first gap comes before the packet arrives.
    constexpr double AFTER_ARRIVAL = 0.8;
    const double serviceMs = radio.AirtimeMs() / radio.idleShare;
    return serviceMs * (1 + radio.queuedPackets) - AFTER_ARRIVAL * radio.overheadMs +
           radio.latencyMs;
}

// Finer steps make routes chase the noise that their own traffic causes.
void
AirtimeMetric::NotifyConstructionCompleted()
{
    TypeId::AttributeInformation resolution;
    GetTypeId().LookupAttributeByName("Resolution", &resolution);
    DoubleValue current;
    GetAttribute("Resolution", current);
    if (resolution.initialValue == resolution.originalInitialValue &&
        current.Get() == DynamicCast<const DoubleValue>(resolution.initialValue)->Get())
    {
        SetAttribute("Resolution", DoubleValue(0.5));
    }
    RadioMetric::NotifyConstructionCompleted();
}

PathKind
AirtimeMetric::GetPathKind() const
{
    return PathKind::ADDITIVE;
}

double
AirtimeMetric::MeasureLink(const LinkReport& link)
{
    return Estimate(link).AirtimeMs();
}

} // namespace ns3::relay
