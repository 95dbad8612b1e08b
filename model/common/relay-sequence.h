// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_SEQUENCE_H
#define RELAY_SEQUENCE_H

#include <type_traits>

namespace ns3::relay
{

/// Compares sequence numbers that wrap around (RFC 3626 section 19, RFC 3561 section 6.1).
template <typename Unsigned>
bool
IsNewer(Unsigned a, Unsigned b)
{
    return static_cast<std::make_signed_t<Unsigned>>(static_cast<Unsigned>(a - b)) > 0;
}

template <typename Unsigned>
Unsigned
Newest(Unsigned a, Unsigned b)
{
    return IsNewer(a, b) ? a : b;
}

} // namespace ns3::relay

#endif // RELAY_SEQUENCE_H
