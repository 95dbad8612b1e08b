// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_OLSR_NS3_TYPES_H
#define RELAY_OLSR_NS3_TYPES_H

#include "../common/relay-control-channel.h"
#include "relay-olsr-relays.h"

#include "ns3/olsr-state.h"

// Scripts written for ns-3's OLSR expect its types from our accessors and packet traces.

namespace ns3::relay::olsr_detail
{

/// Fires \p trace, if connected, with the messages that ns-3's header classes can express.
void TracePacket(const decltype(Traces::tx)& trace, const Bytes& packet);

std::set<Ipv4Address> ToAddresses(const std::set<Ip>& addresses);

olsr::OlsrState ToOlsrState(const State& state,
                            const Relays& relays,
                            const ControlChannel& channel);

} // namespace ns3::relay::olsr_detail

#endif // RELAY_OLSR_NS3_TYPES_H
