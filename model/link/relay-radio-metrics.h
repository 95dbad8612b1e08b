// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_RADIO_METRICS_H
#define RELAY_RADIO_METRICS_H

#include "ns3/relay-link-metric.h"

#include <memory>

namespace ns3::relay
{

class RadioMonitor;
struct RadioEstimate;

/// A metric drawn from what the node's own device observes.
class RadioMetric : public LinkMetric
{
  public:
    static TypeId GetTypeId();
    void Observe(Ptr<NetDevice> device) override;

  protected:
    void DoDispose() override;

  private:
    friend class BandwidthMetric;
    friend class DelayMetric;

    RadioEstimate Estimate(const LinkReport& link);

    std::map<uint32_t, std::shared_ptr<RadioMonitor>> m_monitors; ///< by device index
};

/// Available bandwidth in Mb/s: link rate x share of attempts that succeed x share of idle time.
class BandwidthMetric : public RadioMetric
{
  public:
    static TypeId GetTypeId();
    PathKind GetPathKind() const override;
    double MeasureLink(const LinkReport& link) override;
};

/// Milliseconds to get a packet across: its attempts on a shared medium, after those queued ahead.
class DelayMetric : public RadioMetric
{
  public:
    static TypeId GetTypeId();
    PathKind GetPathKind() const override;
    double MeasureLink(const LinkReport& link) override;
};

} // namespace ns3::relay

#endif // RELAY_RADIO_METRICS_H
