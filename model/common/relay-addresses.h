// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_ADDRESSES_H
#define RELAY_ADDRESSES_H

#include <cstdint>
#include <tuple>

namespace ns3::relay
{

/// An IPv4 address in host order. Tables use it because it is cheap to hash and compare.
using Ip = uint32_t;

constexpr uint32_t IP_UDP_HEADER_SIZE = 28;

/// \return whether a node can have this address
inline bool
IsHostAddress(Ip address)
{
    const uint32_t first = address >> 24;
    return first != 0 && first != 127 && first < 224;
}

inline bool
IsPrefixMask(Ip mask)
{
    return (~mask & (~mask + 1)) == 0;
}

struct Subnet
{
    Ip address;
    Ip mask;

    bool Contains(Ip host) const
    {
        return (host & mask) == address;
    }

    bool operator==(const Subnet& other) const
    {
        return address == other.address && mask == other.mask;
    }
};

/// Both ends name a link: two radios on one channel hear the same neighbour address.
struct LinkId
{
    uint32_t interface;
    Ip address;

    bool operator<(const LinkId& other) const
    {
        return std::tie(interface, address) < std::tie(other.interface, other.address);
    }

    bool operator==(const LinkId& other) const
    {
        return interface == other.interface && address == other.address;
    }
};

} // namespace ns3::relay

#endif // RELAY_ADDRESSES_H
