// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_ANNOUNCEMENT_H
#define RELAY_ANNOUNCEMENT_H

#include "relay-bytes.h"

#include <optional>

namespace ns3::relay
{

/**
 * One statement in a HELLO: an address, in the low half, on one of the sender's lists.
 * The high half names the list: one of those below, or a neighbour whose own links are passed on.
 */
using Fact = uint64_t;
using Facts = std::vector<Fact>; ///< sorted, without repeats

constexpr Ip SYMMETRIC_LIST = 0;
constexpr Ip HEARD_LIST = 1;  ///< heard, but not yet known to hear the sender
constexpr Ip CHOSEN_LIST = 2; ///< chosen by the sender's selector

/// \return the addresses on one list, in increasing order
std::vector<Ip> ListOf(const Facts& facts, Ip list);

uint16_t DigestOf(const Facts& facts);

/// All of a node's facts, or recent changes to them. Applying one twice does no harm.
struct Announcement
{
    bool full = false;
    uint16_t digest = 0; ///< of all the sender's facts, by which a receiver notices a gap
    Facts added;
    Facts removed;
};

/// Addresses travel as differences from \p sender and from each other: mostly a byte each.
Bytes Encode(const Announcement& announcement, Ip sender);
std::optional<Announcement> DecodeAnnouncement(const Bytes& bytes, Ip sender);

/// Writes a count and that many addresses, in the order given.
void WriteAddresses(ByteWriter& writer, const std::vector<Ip>& addresses, Ip base);
std::vector<Ip> ReadAddresses(ByteReader& reader, Ip base);

} // namespace ns3::relay

#endif // RELAY_ANNOUNCEMENT_H
