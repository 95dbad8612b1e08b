// SPDX-License-Identifier: GPL-2.0-only

#include "relay-control-counter.h"

#include "../../model/aodv/relay-aodv-messages.h"
#include "../../model/olsr/relay-olsr-messages.h"

#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"

#include <utility>

namespace ns3::relay
{

namespace
{

constexpr uint16_t DSDV_PORT = 269;

/// The fields of the IP and UDP headers that matter here.
struct Headers
{
    explicit Headers(const Packet& packet)
    {
        uint8_t bytes[IP_UDP_HEADER_SIZE + 1] = {};
        packet.CopyData(bytes, sizeof bytes);
        ByteReader reader(bytes, sizeof bytes);
        reader.Take(6);
        const uint16_t fragment = reader.U16();
        first = (fragment & 0x1fff) == 0;
        last = (fragment & 0x2000) == 0;
        const bool udp = (reader.U16() & 0xff) == 17;
        reader.Take(2);
        source = reader.U32();
        reader.Take(6);
        port = udp && first ? reader.U16() : 0;
        firstByte = bytes[IP_UDP_HEADER_SIZE];
    }

    bool first;
    bool last;
    Ip source;
    uint16_t port;
    uint8_t firstByte;
};

Bytes
BytesOf(const Packet& packet, uint32_t skip)
{
    Bytes bytes(packet.GetSize());
    packet.CopyData(bytes.data(), bytes.size());
    bytes.erase(bytes.begin(), bytes.begin() + std::min<std::size_t>(skip, bytes.size()));
    return bytes;
}

} // namespace

void
ControlCounter::Watch(Ptr<Node> node)
{
    const Self self(this);
    node->GetObject<Ipv4>()->TraceConnectWithoutContext("Tx", MakeBoundCallback(&IpSent, self));
    node->GetObject<Ipv4>()->TraceConnectWithoutContext("Rx", MakeBoundCallback(&IpReceived, self));
    for (uint32_t i = 0; i < node->GetNDevices(); ++i)
    {
        if (const auto wifi = DynamicCast<WifiNetDevice>(node->GetDevice(i)))
        {
            wifi->GetPhy()->TraceConnectWithoutContext(
                "MonitorSnifferTx",
                MakeBoundCallback(&RadioSent, self, PeekPointer(wifi->GetPhy())));
        }
    }
}

void
ControlCounter::IpSent(Self self, Ptr<const Packet> packet, Ptr<Ipv4> /*ipv4*/, uint32_t interface)
{
    const Headers headers(*packet);
    Datagram& datagram = self->m_current;
    const bool starts = headers.port == olsr_detail::PORT || headers.port == aodv_detail::PORT ||
                        headers.port == DSDV_PORT;
    const bool continues = !headers.first && datagram.port != 0 && datagram.uid == packet->GetUid();
    if (interface == 0 || !(starts || continues))
    {
        return;
    }
    if (starts)
    {
        datagram = {headers.port, headers.source, {}, 0, packet->GetUid()};
    }
    ByteWriter(datagram.payload).Append(BytesOf(*packet, starts ? IP_UDP_HEADER_SIZE : 20));
    datagram.ipBytes += packet->GetSize();

    ++self->m_packets;
    self->m_bytes += packet->GetSize();
    const auto uid = static_cast<uint32_t>(packet->GetUid());
    self->m_isControl.resize(std::max<std::size_t>(self->m_isControl.size(), std::size_t{uid} + 1));
    self->m_isControl[uid] = true;

    if (!headers.last)
    {
        return;
    }
    if (datagram.port == olsr_detail::PORT)
    {
        self->CountOlsr(datagram);
    }
    else if (datagram.port == aodv_detail::PORT)
    {
        self->CountAodv(datagram);
    }
    else
    {
        self->Count("update", false, datagram.ipBytes);
    }
}

void
ControlCounter::CountOlsr(const Datagram& datagram)
{
    const auto parcel = olsr_detail::SplitPacket(datagram.payload);
    if (!parcel)
    {
        return Count("unknown", false, datagram.ipBytes);
    }
    // The packet's headers are shared equally among its messages.
    const uint32_t messages = parcel->messages.size();
    const uint32_t shared =
        datagram.ipBytes - datagram.payload.size() + olsr_detail::PACKET_HEADER_SIZE;
    uint32_t remainder = shared % messages;
    for (const auto& message : parcel->messages)
    {
        const uint32_t own = olsr_detail::MESSAGE_HEADER_SIZE + message.body.Left();
        Count(olsr_detail::NameOf(message.header.type),
              message.header.hops > 0,
              own + shared / messages + std::exchange(remainder, 0));
    }
}

// A RREP looks the same whether it is generated or relayed. It is relayed if it leaves in the
// event in which one for the same pair of nodes came in.
void
ControlCounter::IpReceived(Self self,
                           Ptr<const Packet> packet,
                           Ptr<Ipv4> /*ipv4*/,
                           uint32_t /*interface*/)
{
    constexpr uint32_t REPLY_SIZE = 20;
    if (const Headers headers(*packet);
        headers.port == aodv_detail::PORT && headers.firstByte == aodv_detail::RREP)
    {
        uint8_t bytes[IP_UDP_HEADER_SIZE + REPLY_SIZE] = {};
        packet->CopyData(bytes, sizeof bytes);
        self->m_lastReply = {Simulator::GetEventCount(),
                             ByteReader(bytes + IP_UDP_HEADER_SIZE + 4, 4).U32(),
                             ByteReader(bytes + IP_UDP_HEADER_SIZE + 12, 4).U32()};
    }
}

void
ControlCounter::CountAodv(const Datagram& datagram)
{
    using namespace aodv_detail;
    const auto message = Decode(datagram.payload, datagram.source);
    if (!message)
    {
        return Count("unknown", false, datagram.ipBytes);
    }
    if (const auto* request = std::get_if<Request>(&*message))
    {
        return Count("rreq", request->hops > 0, datagram.ipBytes);
    }
    if (const auto* reply = std::get_if<Reply>(&*message))
    {
        const bool hello = reply->destination == reply->originator;
        const bool relayed = m_lastReply.event == Simulator::GetEventCount() &&
                             m_lastReply.destination == reply->destination &&
                             m_lastReply.originator == reply->originator;
        return Count(hello ? "hello" : "rrep", relayed && !hello, datagram.ipBytes);
    }
    Count(std::holds_alternative<Error>(*message) ? "rerr" : "rrep_ack", false, datagram.ipBytes);
}

void
ControlCounter::Count(const char* type, bool relayed, uint32_t bytes)
{
    RelayStats::Control& counts = m_byType[type];
    ++(relayed ? counts.relayed : counts.originated);
    counts.bytes += bytes;
}

void
ControlCounter::RadioSent(Self self,
                          WifiPhy* phy,
                          Ptr<const Packet> frame,
                          uint16_t /*frequency*/,
                          WifiTxVector vector,
                          MpduInfo /*info*/,
                          uint16_t /*station*/)
{
    const auto uid = static_cast<uint32_t>(frame->GetUid());
    if (uid < self->m_isControl.size() && self->m_isControl[uid])
    {
        self->m_airtime +=
            WifiPhy::CalculateTxDuration(frame->GetSize(), vector, phy->GetPhyBand());
    }
}

void
ControlCounter::Fill(RelayStats& stats) const
{
    stats.control = m_byType;
    stats.controlPackets = m_packets;
    stats.controlBytes = m_bytes;
    stats.controlAirtimeSeconds = m_airtime.GetSeconds();
}

} // namespace ns3::relay
