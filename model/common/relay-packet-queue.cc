// SPDX-License-Identifier: GPL-2.0-only

#include "relay-packet-queue.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::relay
{

bool
IsIcmpError(const Transit& transit)
{
    constexpr uint8_t ICMP = 1;
    uint8_t type = 0;
    if (transit.header.GetProtocol() != ICMP || transit.packet->CopyData(&type, 1) != 1)
    {
        return false;
    }
    return type == 3 || type == 4 || type == 5 || type == 11 ||
           type == 12; // RFC 1122 section 3.2.2
}

PacketQueue::PacketQueue(Host& host, const uint32_t& maxLength, const Time& maxWait)
    : m_host(host),
      m_maxLength(maxLength),
      m_maxWait(maxWait)
{
}

void
PacketQueue::Push(const Transit& transit)
{
    m_entries.push_back({transit, Now()});
    while (m_entries.size() > m_maxLength)
    {
        DropOldest(DropReason::QUEUE_FULL);
    }
    DropExpired();
}

std::vector<Transit>
PacketQueue::Take(Ip destination)
{
    std::vector<Transit> taken;
    for (Entry& entry : std::exchange(m_entries, {}))
    {
        if (entry.transit.header.GetDestination().Get() == destination)
        {
            taken.push_back(std::move(entry.transit));
        }
        else
        {
            m_entries.push_back(std::move(entry));
        }
    }
    return taken;
}

std::set<Ip>
PacketQueue::GetDestinations() const
{
    std::set<Ip> destinations;
    for (const Entry& entry : m_entries)
    {
        destinations.insert(entry.transit.header.GetDestination().Get());
    }
    return destinations;
}

void
PacketQueue::DropOldest(DropReason reason)
{
    const Transit oldest = std::move(m_entries.front().transit);
    m_entries.pop_front();
    Drop(oldest, reason);
}

void
PacketQueue::DropAll(DropReason reason)
{
    while (!m_entries.empty())
    {
        DropOldest(reason);
    }
}

void
PacketQueue::DropExpired()
{
    while (!m_entries.empty() && m_entries.front().since + m_maxWait <= Now())
    {
        DropOldest(DropReason::QUEUE_TIMEOUT);
    }
    if (!m_entries.empty())
    {
        m_expiry.NoLaterThan(m_entries.front().since + m_maxWait);
    }
}

void
PacketQueue::Drop(const Transit& transit, DropReason reason) const
{
    m_host.dataDropTrace(transit.packet, transit.header, reason);
    // Newer ns-3 answers this call with an ICMP error, which must not beget another.
    if (!IsIcmpError(transit))
    {
        transit.fail(transit.packet, transit.header, Socket::ERROR_NOROUTETOHOST);
    }
}

std::size_t
PacketQueue::GetSize() const
{
    return m_entries.size();
}

} // namespace ns3::relay
