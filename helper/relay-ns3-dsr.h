// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_NS3_DSR_H
#define RELAY_NS3_DSR_H

#include "relay-protocols.h"

namespace ns3::relay
{

/// ns-3's DSR is no Ipv4RoutingProtocol. It sits between IP and the transport protocols.
ProtocolEntry Ns3DsrEntry();

} // namespace ns3::relay

#endif // RELAY_NS3_DSR_H
