// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_RECORD_TAG_H
#define RELAY_RECORD_TAG_H

#include "ns3/packet.h"
#include "ns3/tag.h"

namespace ns3::relay
{

/**
 * Marks the bytes of a flow. It is a byte tag, because that follows its bytes through
 * fragmentation, aggregation and tunnels. Each hop adds one, so every copy of a packet knows its
 * own way.
 */
struct RecordTag : Tag
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::relay::RecordTag")
                                .SetParent<Tag>()
                                .SetGroupName("Relay")
                                .AddConstructor<RecordTag>();
        return tid;
    }

    template <typename Visit>
    static void ForEach(const Packet& packet, Visit visit)
    {
        for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();)
        {
            if (const ByteTagIterator::Item item = tags.Next(); item.GetTypeId() == GetTypeId())
            {
                RecordTag tag;
                item.GetTag(tag);
                visit(tag);
            }
        }
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return 24;
    }

    void Serialize(TagBuffer buffer) const override
    {
        for (uint32_t field : {ledger, flow, first, count, node, hops})
        {
            buffer.WriteU32(field);
        }
    }

    void Deserialize(TagBuffer buffer) override
    {
        for (uint32_t* field : {&ledger, &flow, &first, &count, &node, &hops})
        {
            *field = buffer.ReadU32();
        }
    }

    void Print(std::ostream& out) const override
    {
        out << "flow=" << flow << " packet=" << first << " hops=" << hops;
    }

    uint32_t ledger = 0;
    uint32_t flow = 0;
    uint32_t first = 0; ///< a packet's number in its flow
    uint32_t count = 0; ///< 1, or how many packets end in this TCP segment
    uint32_t node = 0;  ///< where the tag was added
    uint32_t hops = 0;
};

} // namespace ns3::relay

#endif // RELAY_RECORD_TAG_H
