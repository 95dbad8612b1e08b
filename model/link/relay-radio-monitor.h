// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_RADIO_MONITOR_H
#define RELAY_RADIO_MONITOR_H

#include "ns3/nstime.h"
#include "ns3/relay-link-metric.h"

#include <memory>

namespace ns3::relay
{

struct RadioEstimate
{
    double rateMbps;
    double success;    ///< the chance that one attempt is received and acknowledged
    double idleShare;  ///< of time in which the medium is free
    double overheadMs; ///< of one attempt, beyond its bits
    double queuedPackets;
};

/// Watches one device. Of a device other than Wi-Fi it knows the DataRate attribute only.
class RadioMonitor
{
  public:
    explicit RadioMonitor(Ptr<NetDevice> device);
    ~RadioMonitor();

    RadioEstimate Estimate(const LinkReport& link);

  private:
    class Wifi;

    Ptr<Wifi> m_wifi;
};

} // namespace ns3::relay

#endif // RELAY_RADIO_MONITOR_H
