// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_OLSR_OUTBOX_H
#define RELAY_OLSR_OUTBOX_H

#include "../common/relay-agent.h"
#include "../common/relay-events.h"
#include "relay-olsr-settings.h"

namespace ns3::relay::olsr_detail
{

/// Numbers messages, holds flooded ones for their jitter, and packs them into packets
/// (section 3.5).
class Outbox
{
  public:
    Outbox(Host& host, const Settings& settings, Traces& traces);

    /// Sends each interface's HELLO at once, and whatever is waiting with it.
    void SendHellos(Ip originator, const std::map<uint32_t, Hello>& byInterface);
    /// Floods messages of our own.
    void Originate(Ip originator,
                   MessageType type,
                   const Time& validity,
                   const std::vector<Bytes>& bodies,
                   uint8_t ttl = UINT8_MAX);
    void Relay(const Envelope& message);
    /// \return the largest packet that fits every interface
    uint32_t MaxPacket() const;

  private:
    void FlushLater();
    void Flush(const std::map<uint32_t, std::vector<Bytes>>& hellos = {});
    void SendPacket(const Interface& interface, const Bytes& messages);

    Host& m_host;
    const Settings& m_settings;
    Traces& m_traces;
    uint16_t m_messageSequence;
    std::map<uint32_t, uint16_t> m_packetSequences; ///< by interface
    std::vector<Bytes> m_waiting;
    Alarm m_flush;
};

} // namespace ns3::relay::olsr_detail

#endif // RELAY_OLSR_OUTBOX_H
