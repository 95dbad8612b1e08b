// SPDX-License-Identifier: GPL-2.0-only

#include "relay-olsr-ns3-types.h"

#include "ns3/packet.h"

namespace ns3::relay::olsr_detail
{

namespace
{

/// ns-3's classes trust their input, so they get only bytes that we encoded ourselves.
std::optional<Bytes>
AsPlainMessage(const Envelope& message)
{
    MessageHeader header = message.header;
    const Body body = DecodeBody(message).value_or(Unknown{});
    std::vector<Bytes> bodies;
    if (const auto* hello = std::get_if<Hello>(&body))
    {
        header.type = HELLO;
        bodies = EncodeBodies(*hello, false, UINT16_MAX);
    }
    else if (const auto* tc = std::get_if<Tc>(&body))
    {
        header.type = TC;
        bodies = EncodeBodies(*tc, false, UINT16_MAX);
    }
    else if (const auto* mid = std::get_if<Mid>(&body))
    {
        bodies = EncodeBodies(*mid, UINT16_MAX);
    }
    else if (const auto* hna = std::get_if<Hna>(&body))
    {
        bodies = EncodeBodies(*hna, UINT16_MAX);
    }
    return bodies.empty() ? std::nullopt
                          : std::make_optional(EncodeMessage(header, bodies.front()));
}

void
AddNeighborhood(olsr::OlsrState& out, const State& state, const ControlChannel& channel)
{
    std::set<Ip> mains;
    for (const auto& [id, link] : state.links.GetAll())
    {
        const Interface* local = channel.Find(id.interface);
        out.InsertLinkTuple({Ipv4Address(local ? local->address : 0),
                             Ipv4Address(id.address),
                             link.symUntil,
                             link.asymUntil,
                             link.until});
        mains.insert(link.main);
    }
    for (Ip main : mains)
    {
        const Neighbor* neighbor = state.neighbors.Find(main);
        const auto status =
            neighbor ? olsr::NeighborTuple::STATUS_SYM : olsr::NeighborTuple::STATUS_NOT_SYM;
        out.InsertNeighborTuple(
            {Ipv4Address(main),
             status,
             static_cast<Willingness>(neighbor ? neighbor->willingness : WILL_DEFAULT)});
    }
    for (const auto& [main, neighbor] : state.neighbors.GetAll())
    {
        for (const TwoHop& twoHop : neighbor.twoHop)
        {
            out.InsertTwoHopNeighborTuple(
                {Ipv4Address(main), Ipv4Address(twoHop.address), twoHop.until});
        }
        if (neighbor.IsMprSelector())
        {
            out.InsertMprSelectorTuple({Ipv4Address(main), neighbor.floodsUntil});
        }
    }
}

void
AddTopology(olsr::OlsrState& out, const Topology& topology)
{
    const std::map<Ip, Topology::Origin> sorted(topology.GetOrigins().begin(),
                                                topology.GetOrigins().end());
    for (const auto& [originator, origin] : sorted)
    {
        for (const auto& link : origin.links)
        {
            out.InsertTopologyTuple(
                {Ipv4Address(link.address), Ipv4Address(originator), origin.ansn, link.until});
        }
    }
    for (const auto& alias : topology.GetAliases())
    {
        out.InsertIfaceAssocTuple(
            {Ipv4Address(alias.address), Ipv4Address(alias.main), alias.until});
    }
    for (const auto& gateway : topology.GetGateways())
    {
        out.InsertAssociationTuple({Ipv4Address(gateway.address),
                                    Ipv4Address(gateway.network.address),
                                    Ipv4Mask(gateway.network.mask),
                                    gateway.until});
    }
}

} // namespace

void
TracePacket(const decltype(Traces::tx)& trace, const Bytes& packet)
{
    const auto parcel = trace.IsEmpty() ? std::nullopt : SplitPacket(packet);
    if (!parcel)
    {
        return;
    }
    olsr::PacketHeader header;
    header.SetPacketLength(packet.size());
    header.SetPacketSequenceNumber(parcel->sequence);
    olsr::MessageList messages;
    for (const Envelope& message : parcel->messages)
    {
        if (const auto bytes = AsPlainMessage(message))
        {
            Packet(bytes->data(), bytes->size()).PeekHeader(messages.emplace_back());
        }
    }
    trace(header, messages);
}

std::set<Ipv4Address>
ToAddresses(const std::set<Ip>& addresses)
{
    std::set<Ipv4Address> converted;
    for (Ip address : addresses)
    {
        converted.emplace(address);
    }
    return converted;
}

olsr::OlsrState
ToOlsrState(const State& state, const Relays& relays, const ControlChannel& channel)
{
    olsr::OlsrState out;
    AddNeighborhood(out, state, channel);
    AddTopology(out, state.topology);
    out.SetMprSet(ToAddresses(relays.flooding));
    for (const Subnet& network : state.settings.networks)
    {
        out.InsertAssociation({Ipv4Address(network.address), Ipv4Mask(network.mask)});
    }
    return out;
}

} // namespace ns3::relay::olsr_detail
