// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_WIFI_FEEDBACK_H
#define RELAY_WIFI_FEEDBACK_H

#include "ns3/net-device.h"

#include <functional>

namespace ns3::relay
{

/**
 * Calls \p failed, with the receiver and the packet's uid, when a unicast data frame runs out of
 * retries. Frames dropped from a full or slow queue say nothing about the link, and are ignored.
 * \return false if the device gives no such feedback
 */
bool WatchRetryLimit(Ptr<NetDevice> device, std::function<void(const Address&, uint64_t)> failed);

} // namespace ns3::relay

#endif // RELAY_WIFI_FEEDBACK_H
