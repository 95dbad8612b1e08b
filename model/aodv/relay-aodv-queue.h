// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_AODV_QUEUE_H
#define RELAY_AODV_QUEUE_H

#include "../common/relay-agent.h"
#include "../common/relay-events.h"
#include "relay-aodv-settings.h"

#include <deque>

namespace ns3::relay::aodv_detail
{

/// Data packets that wait for a route, oldest first.
class PacketQueue
{
  public:
    PacketQueue(Host& host, const Settings& settings);

    /// Adds a packet, pushing the oldest out if the queue is full.
    void Push(const Transit& transit);
    std::vector<Transit> Take(Ip destination);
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
    const Settings& m_settings;
    std::deque<Entry> m_entries;
    Alarm m_expiry{[this]() { DropExpired(); }};
};

/// \return whether the packet is an ICMP error message
bool IsIcmpError(const Transit& transit);

} // namespace ns3::relay::aodv_detail

#endif // RELAY_AODV_QUEUE_H
