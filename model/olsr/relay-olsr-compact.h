// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_OLSR_COMPACT_H
#define RELAY_OLSR_COMPACT_H

#include "relay-olsr-messages.h"

namespace ns3::relay::olsr_detail
{

// QoS HELLOs and TCs in about the size of plain ones: addresses as steps, values in one byte.

/// \return \p value as it will be after crossing the wire: 4 significant bits
double QuantiseCompact(double value);

Hello ReadCompactHello(ByteReader& reader, Ip originator);
Tc ReadCompactTc(ByteReader& reader, Ip originator);

std::vector<Bytes> EncodeCompact(const Hello& hello, Ip originator, uint32_t maxPacket);
std::vector<Bytes> EncodeCompact(const Tc& tc, Ip originator, uint32_t maxPacket);

} // namespace ns3::relay::olsr_detail

#endif // RELAY_OLSR_COMPACT_H
