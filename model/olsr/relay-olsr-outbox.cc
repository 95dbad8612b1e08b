// SPDX-License-Identifier: GPL-2.0-only

#include "relay-olsr-outbox.h"

#include "relay-olsr-compact.h"
#include "relay-olsr-ns3-types.h"

#include <utility>

namespace ns3::relay::olsr_detail
{

// Numbers start at random, so that a restarted node's messages are not taken for duplicates.
Outbox::Outbox(Host& host, const Settings& settings, Traces& traces)
    : m_host(host),
      m_settings(settings),
      m_traces(traces),
      m_messageSequence(host.random->GetInteger(0, UINT16_MAX)),
      m_flush([this]() { Flush(); })
{
}

uint32_t
Outbox::MaxPacket() const
{
    uint32_t size = UINT16_MAX;
    for (const Interface& interface : m_host.channel->GetInterfaces())
    {
        size = std::min(size, interface.MaxPayload());
    }
    return size;
}

void
Outbox::SendHellos(Ip originator, const std::map<uint32_t, Hello>& byInterface)
{
    const bool qos = m_settings.SendsQosMessages();
    const MessageType type = !qos ? HELLO : m_settings.compactMessages ? COMPACT_HELLO : QOS_HELLO;
    const uint8_t validity = EncodeTime(m_settings.NeighborHoldTime());
    std::map<uint32_t, std::vector<Bytes>> messages;
    for (const auto& [index, hello] : byInterface)
    {
        const uint32_t room = m_host.channel->Find(index)->MaxPayload();
        for (const Bytes& body : type == COMPACT_HELLO ? EncodeCompact(hello, originator, room)
                                                       : EncodeBodies(hello, qos, room))
        {
            messages[index].push_back(
                EncodeMessage({type, validity, originator, 1, 0, m_messageSequence++}, body));
            m_host.Report(MessageEvent::SENT, NameOf(HELLO), originator);
        }
    }
    Flush(messages);
}

void
Outbox::Originate(Ip originator,
                  MessageType type,
                  const Time& validity,
                  const std::vector<Bytes>& bodies,
                  uint8_t ttl)
{
    for (const Bytes& body : bodies)
    {
        m_waiting.push_back(
            EncodeMessage({type, EncodeTime(validity), originator, ttl, 0, m_messageSequence++},
                          body));
        m_host.Report(MessageEvent::SENT, NameOf(type), originator);
    }
    // The sender's timer has had its jitter already.
    m_settings.lateForwarding ? FlushLater() : Flush();
}

void
Outbox::Relay(const Envelope& message)
{
    MessageHeader header = message.header;
    --header.ttl;
    header.hops += header.hops < UINT8_MAX ? 1 : 0;
    m_waiting.push_back(EncodeMessage(header, message.body.Rest()));
    m_host.Report(MessageEvent::RELAYED, NameOf(header.type), header.originator);
    FlushLater();
}

// Section 3.5: each message draws its own wait, and those that wait longer join the first to go.
void
Outbox::FlushLater()
{
    const Time most = m_settings.MaxJitter();
    if (!m_settings.lateForwarding)
    {
        m_flush.NoLaterThan(Now() + m_host.Jitter(most));
    }
    else if (!m_flush.IsPending())
    {
        m_flush.In(most - m_host.Jitter(most / 4));
    }
}

void
Outbox::Flush(const std::map<uint32_t, std::vector<Bytes>>& hellos)
{
    m_flush.Cancel();
    const std::vector<Bytes> waiting = std::exchange(m_waiting, {});
    for (const Interface& interface : std::vector<Interface>(m_host.channel->GetInterfaces()))
    {
        Bytes packed;
        const auto pack = [&](const std::vector<Bytes>& messages) {
            for (const Bytes& message : messages)
            {
                if (PACKET_HEADER_SIZE + packed.size() + message.size() > interface.MaxPayload())
                {
                    SendPacket(interface, std::exchange(packed, {}));
                }
                ByteWriter(packed).Append(message);
            }
        };
        if (const auto own = hellos.find(interface.index); own != hellos.end())
        {
            pack(own->second);
        }
        pack(waiting);
        SendPacket(interface, packed);
    }
}

void
Outbox::SendPacket(const Interface& interface, const Bytes& messages)
{
    if (messages.empty())
    {
        return;
    }
    uint16_t& sequence =
        m_packetSequences.try_emplace(interface.index, m_messageSequence).first->second;
    const Bytes packet = EncodePacket(sequence++, messages);
    TracePacket(m_traces.tx, packet);
    m_host.channel->Broadcast(interface, packet);
}

} // namespace ns3::relay::olsr_detail
