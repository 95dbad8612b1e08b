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

/**
 * What a node's own device says about one link, for a packet of 1,000 bytes.
 * It comes from signal strength and lost control packets, so idle and used links are rated alike.
 */
struct RadioEstimate
{
    double rateMbps;      ///< the constant rate, or the one that gets most through
    double success;       ///< the chance that one attempt is received and acknowledged
    double idleShare;     ///< of time in which others leave the medium to this node
    double overheadMs;    ///< of one attempt, beyond its frame: gaps, back-off, acknowledgement
    double queuedPackets; ///< in the device
    double snrDb;         ///< of the neighbour's broadcasts; NaN if unknown
    double frameMs;       ///< how long the packet's frame lasts
    double latencyMs;     ///< the propagation delay of a wire
    double capacityMbps;  ///< of payload, with the medium to itself and no loss

    /// \return how long the packet occupies the medium, with its retries
    double AirtimeMs() const
    {
        return (frameMs + overheadMs) / success;
    }
};

/// The base of metrics, ours or yours, that draw on what the node's own device observes.
class RadioMetric : public LinkMetric
{
  public:
    static TypeId GetTypeId();
    void Observe(Ptr<NetDevice> device) override;
    void Forget() override;
    RadioEstimate Estimate(const LinkReport& link);

  protected:
    void DoDispose() override;

  private:
    std::map<uint32_t, std::shared_ptr<RadioMonitor>> m_monitors; ///< by device index
};

/// The Mb/s of payload that a flow would get: capacity x success x the share of the medium left.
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

/// Milliseconds for which a packet occupies the medium. They add up, as hops share that medium.
class AirtimeMetric : public RadioMetric
{
  public:
    static TypeId GetTypeId();
    PathKind GetPathKind() const override;
    double MeasureLink(const LinkReport& link) override;

  protected:
    void NotifyConstructionCompleted() override;
};

} // namespace ns3::relay

#endif // RELAY_RADIO_METRICS_H
