// SPDX-License-Identifier: GPL-2.0-only

#include "relay-flood-messages.h"

namespace ns3::relay::flood_detail
{

namespace
{

enum MessageType : uint8_t
{
    HELLO = 1,
    DATA = 2,
    DATA_WITH_LIST = 3,
};

} // namespace

Bytes
Encode(const Message& message, Ip sender)
{
    Bytes packet;
    ByteWriter writer(packet);
    if (const auto* hello = std::get_if<Hello>(&message))
    {
        writer.U8(HELLO)
            .U32(hello->lifetime.GetMilliSeconds())
            .Append(relay::Encode(hello->announcement, sender));
        return packet;
    }
    const auto& data = std::get<Data>(message);
    writer.U8(data.list ? DATA_WITH_LIST : DATA)
        .U8(data.hops)
        .U32(data.originator)
        .U32(data.sequence);
    if (data.list)
    {
        data.list->Write(writer, sender);
    }
    writer.Append(data.payload);
    return packet;
}

std::optional<Message>
Decode(const Bytes& packet, Ip sender)
{
    ByteReader reader(packet);
    const uint8_t type = reader.U8();
    if (type == HELLO)
    {
        const Time lifetime = MilliSeconds(reader.U32());
        const auto announcement = DecodeAnnouncement(reader.Rest(), sender);
        return announcement ? std::make_optional<Message>(Hello{lifetime, *announcement})
                            : std::nullopt;
    }
    Data data;
    data.hops = reader.U8();
    data.originator = reader.U32();
    data.sequence = reader.U32();
    if (type == DATA_WITH_LIST)
    {
        data.list = RelayList::Read(reader, sender);
    }
    data.payload = reader.Rest();
    return reader.Ok() && (type == DATA || type == DATA_WITH_LIST)
               ? std::make_optional<Message>(data)
               : std::nullopt;
}

} // namespace ns3::relay::flood_detail
