// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_PACKET_QUEUE_H
#define RELAY_PACKET_QUEUE_H

#include "relay-agent.h"
#include "relay-events.h"

#include <deque>

namespace ns3::relay
{

/// Data packets that wait for a route, oldest first.
class PacketQueue
{
  public:
    /// The limits are settings, which are read at each use.
    PacketQueue(Host& host, const uint32_t& maxLength, const Time& maxWait);

    /// Adds a packet, pushing the oldest out if the queue is full.
    void Push(const Transit& transit);
    std::vector<Transit> Take(Ip destination);
    std::set<Ip> GetDestinations() const;
    void DropAll(DropReason reason);
    /// Reports that a packet is given up, to the trace and to IP.
    void Drop(const Transit& transit, DropReason reason) const;
    std::size_t GetSize() const;

  private:
    struct Entry
    {
        Transit transit;
        Time since;
    };

    void DropOldest(DropReason reason);
    void DropExpired();

    Host& m_host;
    const uint32_t& m_maxLength;
    const Time& m_maxWait;
    std::deque<Entry> m_entries;
    Alarm m_expiry{[this]() { DropExpired(); }};
};

/// \return whether the packet is an ICMP error message
bool IsIcmpError(const Transit& transit);

} // namespace ns3::relay

#endif // RELAY_PACKET_QUEUE_H
