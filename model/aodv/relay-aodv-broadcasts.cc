// SPDX-License-Identifier: GPL-2.0-only

#include "relay-aodv-broadcasts.h"

namespace ns3::relay::aodv_detail
{

namespace
{

constexpr uint8_t UDP = 17;

/// ns-3 numbers datagrams apart for each source, destination and protocol.
uint64_t
KeyOf(const Ipv4Header& header, uint16_t fragmentOffset)
{
    const uint32_t kind =
        (header.GetDestination().IsBroadcast() ? 1 : 0) | (header.GetProtocol() == UDP ? 2 : 0);
    return PairKey(header.GetSource().Get(),
                   uint32_t{header.GetIdentification()} << 16 | fragmentOffset | kind);
}

bool
StartsControlPacket(const Transit& transit)
{
    uint8_t ports[4];
    return transit.header.GetProtocol() == UDP && transit.header.GetFragmentOffset() == 0 &&
           transit.packet->CopyData(ports, 4) == 4 && (ports[2] << 8 | ports[3]) == PORT;
}

} // namespace

Broadcasts::Broadcasts(State& state)
    : m_state(state)
{
}

bool
Broadcasts::Accept(const Transit& transit)
{
    const Time now = Now();
    const Ipv4Header& header = transit.header;
    const auto remember = [&](bool control) {
        m_seen.Hold(KeyOf(header, header.GetFragmentOffset()),
                    now,
                    now + m_state.settings.PathDiscoveryTime()) = control;
    };
    if (StartsControlPacket(transit))
    {
        if (!header.IsLastFragment())
        {
            remember(true);
        }
        return true;
    }
    if (const bool* control = m_seen.Find(KeyOf(header, 0), now); control && *control)
    {
        return true;
    }
    if (m_state.host.channel->IsOwn(header.GetSource().Get()) ||
        m_seen.Find(KeyOf(header, header.GetFragmentOffset()), now))
    {
        return false;
    }
    remember(false);

    if (m_state.settings.enableBroadcast && header.GetTtl() > 1 &&
        m_state.host.ipv4->IsForwarding(transit.inputInterface) &&
        m_state.host.MayForward(transit.packet, header))
    {
        m_state.AfterJitter([this, transit]() {
            const Ip destination = transit.header.GetDestination().Get();
            for (const Interface& interface : m_state.host.channel->GetInterfaces())
            {
                if (transit.header.GetDestination().IsBroadcast() ||
                    destination == interface.BroadcastAddress())
                {
                    transit.forward(
                        m_state.host.channel->MakeRoute(interface, destination, destination),
                        transit.packet,
                        transit.header);
                }
            }
        });
    }
    return true;
}

std::size_t
Broadcasts::GetSize() const
{
    return m_seen.GetSize();
}

} // namespace ns3::relay::aodv_detail
