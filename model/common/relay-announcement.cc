// SPDX-License-Identifier: GPL-2.0-only

#include "relay-announcement.h"

#include "relay-expiring-map.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

constexpr uint8_t FULL_FLAG = 1;

// The sign goes into the lowest bit, so that small steps down are as short as small steps up.
void
WriteStep(ByteWriter& writer, Ip from, Ip to)
{
    const uint32_t step = to - from;
    writer.Varint(step << 1 ^ (0 - (step >> 31)));
}

Ip
ReadStep(ByteReader& reader, Ip from)
{
    const uint32_t coded = reader.Varint();
    return from + (coded >> 1 ^ (0 - (coded & 1)));
}

void
WriteFacts(ByteWriter& writer, const Facts& facts, Ip sender)
{
    std::vector<Ip> lists;
    for (Fact fact : facts)
    {
        if (lists.empty() || lists.back() != fact >> 32)
        {
            lists.push_back(fact >> 32);
        }
    }
    WriteAddresses(writer, lists, 0);
    for (Ip list : lists)
    {
        WriteAddresses(writer, ListOf(facts, list), sender);
    }
}

Facts
ReadFacts(ByteReader& reader, Ip sender)
{
    Facts facts;
    for (Ip list : ReadAddresses(reader, 0))
    {
        for (Ip address : ReadAddresses(reader, sender))
        {
            facts.push_back(PairKey(list, address));
        }
    }
    if (std::adjacent_find(facts.begin(), facts.end(), std::greater_equal<>()) != facts.end())
    {
        reader.Fail();
    }
    return facts;
}

} // namespace

std::vector<Ip>
ListOf(const Facts& facts, Ip list)
{
    std::vector<Ip> addresses;
    for (auto fact = std::lower_bound(facts.begin(), facts.end(), PairKey(list, 0));
         fact != facts.end() && *fact >> 32 == list;
         ++fact)
    {
        addresses.push_back(static_cast<Ip>(*fact));
    }
    return addresses;
}

uint16_t
DigestOf(const Facts& facts)
{
    uint64_t hash = 0;
    for (Fact fact : facts)
    {
        hash = (hash ^ hash >> 32 ^ fact) * 0x9e3779b97f4a7c15;
    }
    return hash >> 48;
}

void
WriteAddresses(ByteWriter& writer, const std::vector<Ip>& addresses, Ip base)
{
    writer.Varint(addresses.size());
    for (Ip address : addresses)
    {
        WriteStep(writer, base, address);
        base = address;
    }
}

std::vector<Ip>
ReadAddresses(ByteReader& reader, Ip base)
{
    std::vector<Ip> addresses;
    for (uint32_t left = reader.Varint(); left > 0 && reader.Ok(); --left)
    {
        base = ReadStep(reader, base);
        addresses.push_back(base);
    }
    return addresses;
}

Bytes
Encode(const Announcement& announcement, Ip sender)
{
    Bytes bytes;
    ByteWriter writer(bytes);
    writer.U8(announcement.full ? FULL_FLAG : 0).U16(announcement.digest);
    if (!announcement.added.empty() || !announcement.removed.empty())
    {
        WriteFacts(writer, announcement.added, sender);
        WriteFacts(writer, announcement.removed, sender);
    }
    return bytes;
}

std::optional<Announcement>
DecodeAnnouncement(const Bytes& bytes, Ip sender)
{
    ByteReader reader(bytes);
    Announcement announcement;
    announcement.full = (reader.U8() & FULL_FLAG) != 0;
    announcement.digest = reader.U16();
    if (reader.Left() > 0)
    {
        announcement.added = ReadFacts(reader, sender);
        announcement.removed = ReadFacts(reader, sender);
    }
    return reader.Ok() && reader.Left() == 0 ? std::make_optional(announcement) : std::nullopt;
}

} // namespace ns3::relay
