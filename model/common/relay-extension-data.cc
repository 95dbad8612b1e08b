// SPDX-License-Identifier: GPL-2.0-only

#include "relay-extension-runner.h"

#include "ns3/ipv4-list-routing.h"

#include <stdexcept>
#include <utility>

namespace ns3::relay
{

const Interface*
ExtensionRunner::PlaceOf(Ip destination)
{
    if (const auto next = dialect->GetNextHop(destination))
    {
        return host.channel->Find(next->interface);
    }
    const auto& interfaces = host.channel->GetInterfaces();
    for (const Interface& interface : interfaces)
    {
        if (((interface.address ^ destination) & interface.mask) == 0)
        {
            return &interface;
        }
    }
    // In a list, any other destination may be one for the node's other routing protocols.
    return interfaces.empty() || DynamicCast<Ipv4ListRouting>(host.ipv4->GetRoutingProtocol())
               ? nullptr
               : &interfaces.front();
}

bool
ExtensionRunner::IsControl(const Packet& payload, const Ipv4Header& header) const
{
    uint8_t ports[4];
    return header.GetProtocol() == UdpL4Protocol::PROT_NUMBER && header.GetFragmentOffset() == 0 &&
           payload.CopyData(ports, 4) == 4 && ByteReader(ports + 2, 2).U16() == m_port;
}

Ptr<Ipv4Route>
ExtensionRunner::Divert(Ipv4Address destination)
{
    const Interface* interface = PlaceOf(destination.Get());
    return interface ? host.LoopbackRoute(Ipv4Address(interface->address), destination) : nullptr;
}

// IP does not pass on a frame's sender. The channel names it as soon as IP has returned, if it is
// a neighbour that has been heard before.
void
ExtensionRunner::WithSender(const Transit& transit, std::function<void(Ip)> action)
{
    NameSender(0);
    if (transit.inputInterface == 0)
    {
        action(dialect->GetAddress());
        return;
    }
    m_awaitingSender = std::move(action);
    Schedule(Time(0), [this]() { NameSender(0); });
}

void
ExtensionRunner::NameSender(Ip neighbor)
{
    if (const auto action = std::exchange(m_awaitingSender, nullptr))
    {
        action(neighbor);
    }
}

bool
ExtensionRunner::TakeForward(const Transit& transit)
{
    const Ip destination = transit.header.GetDestination().Get();
    if (!PlaceOf(destination))
    {
        return false;
    }
    WithSender(transit, [this, transit, destination](Ip sender) {
        const Ip next = dialect->GetNextHop(destination).value_or(LinkId{0, 0}).address;
        DataPacket packet(transit.packet, transit.header, Ipv4Address(sender), Ipv4Address(next));
        const bool allowed = m_extension.Forwards(packet);
        const auto chosen = packet.m_steered ? LinkTo(packet.m_nextHop.Get()) : std::nullopt;
        Conclude(allowed, packet, transit, [this, chosen](const Transit& changed) {
            Route(changed, chosen);
        });
    });
    return true;
}

bool
ExtensionRunner::TakeDelivery(const Transit& transit,
                              Ipv4RoutingProtocol::LocalDeliverCallback deliver)
{
    if (IsControl(*transit.packet, transit.header))
    {
        return false;
    }
    WithSender(transit, [this, transit, deliver](Ip sender) {
        const Ipv4Header& header = transit.header;
        DataPacket packet(transit.packet, header, Ipv4Address(sender), header.GetDestination());
        const bool allowed = m_extension.Delivers(packet);
        Conclude(allowed, packet, transit, [deliver](const Transit& changed) {
            deliver(changed.packet, changed.header, changed.inputInterface);
        });
    });
    return true;
}

void
ExtensionRunner::Conclude(bool allowed,
                          DataPacket& packet,
                          Transit transit,
                          std::function<void(const Transit&)> proceed)
{
    if (!allowed)
    {
        host.dataDropTrace(transit.packet, transit.header, DropReason::VETOED);
        return;
    }
    if (packet.GetSize() > UINT16_MAX - packet.m_header.GetSerializedSize())
    {
        throw std::invalid_argument("the extension made a packet of " +
                                    std::to_string(packet.GetSize()) +
                                    " bytes, which is too long for IP");
    }
    if (packet.GetDestination() != transit.header.GetDestination() &&
        !IsHostAddress(packet.GetDestination().Get()))
    {
        throw std::invalid_argument("the extension gave a packet a destination that no node has");
    }
    transit.packet = packet.m_payload;
    transit.header = packet.m_header;
    transit.header.SetPayloadSize(packet.GetSize());
    if (packet.m_delay.IsZero())
    {
        proceed(transit);
        return;
    }
    const auto held = m_delayed.insert(m_delayed.end(), transit);
    Schedule(packet.m_delay, [this, held, proceed = std::move(proceed)]() {
        const Transit due = *held;
        m_delayed.erase(held);
        proceed(due);
    });
}

void
ExtensionRunner::BeforeRestart()
{
    for (const Transit& transit : m_delayed)
    {
        host.dataDropTrace(transit.packet, transit.header, DropReason::RESTART);
    }
}

void
ExtensionRunner::Route(const Transit& transit, std::optional<LinkId> chosen)
{
    const Interface* interface = chosen ? host.channel->Find(chosen->interface) : nullptr;
    if (!chosen || !interface)
    {
        if (!m_agent.Forward(transit))
        {
            host.dataDropTrace(transit.packet, transit.header, DropReason::NO_ROUTE);
        }
        return;
    }
    const Ip destination = transit.header.GetDestination().Get();
    dialect->NoteUse(destination, *chosen);
    host.PassOn(transit, host.channel->MakeRoute(*interface, destination, chosen->address));
}

void
ExtensionRunner::Overhear(Ip from, Ip to, const Packet& packet)
{
    Packet payload = packet;
    Ipv4Header header;
    payload.RemoveHeader(header);
    if (!IsControl(payload, header))
    {
        DataPacket data(payload.Copy(), header, Ipv4Address(from), Ipv4Address(to));
        m_extension.Overhears(data);
    }
}

// The radio is in the midst of its work, and the extension may want to send.
void
ExtensionRunner::EndHop(Ip neighbor,
                        const Packet& payload,
                        const Ipv4Header& header,
                        bool acknowledged)
{
    const Ipv4Address self(dialect->GetAddress());
    DataPacket data(payload.Copy(), header, self, Ipv4Address(neighbor));
    Schedule(Time(0),
             [this, data, acknowledged]() mutable { m_extension.HopEnded(data, acknowledged); });
}

} // namespace ns3::relay
