// SPDX-License-Identifier: GPL-2.0-only

#include "relay-oracle-protocol.h"

#include "../../model/common/relay-packet-queue.h"
#include "../../model/graph/relay-type-id.h"
#include "../../model/radio/relay-traces.h"

#include "ns3/arp-cache.h"
#include "ns3/ipv4-interface.h"
#include "ns3/simulator.h"

namespace ns3::relay
{

namespace
{

uint64_t
HopOf(const Ipv4Header& header)
{
    return IdentityOf(header) ^ uint64_t { header.GetTtl() } << 56;
}

void
NoteCrossing(Ptr<OracleKnowledge> knowledge,
             Ptr<const Packet> packet,
             Ptr<Ipv4> /*ipv4*/,
             uint32_t interface)
{
    Ipv4Header header;
    packet->PeekHeader(header);
    if (interface != 0)
    {
        knowledge->crossed.Hold(HopOf(header), Now(), Now() + Seconds(2));
    }
}

class OracleAgent : public Agent
{
  public:
    OracleAgent(Host& host, OracleKnowledge& knowledge, uint32_t self)
        : Agent(host),
          m_knowledge(knowledge),
          m_self(self)
    {
    }

    void Receive(const Datagram& /*datagram*/) override
    {
    }

    Ptr<Ipv4Route> RouteOwn(Ptr<Packet> /*packet*/,
                            const Ipv4Header& header,
                            Ptr<NetDevice> /*oif*/) override
    {
        if (!IsMember(header.GetDestination()))
        {
            return nullptr;
        }
        // With no path, the packet comes back through Forward() and waits there.
        const Ptr<Ipv4Route> route = RouteTo(header.GetDestination().Get());
        return route ? route
                     : m_host.LoopbackRoute(m_knowledge.interfaces.GetAddress(m_self),
                                            header.GetDestination());
    }

    bool Forward(const Transit& transit) override
    {
        if (!IsMember(transit.header.GetDestination()))
        {
            return false;
        }
        if (const Ptr<Ipv4Route> route = RouteTo(transit.header.GetDestination().Get()))
        {
            m_host.PassOn(transit, route);
            return true;
        }
        if (IsIcmpError(transit))
        {
            return false;
        }
        m_waiting.Push(transit);
        m_release.NoLaterThan(Now() + m_releaseInterval);
        return true;
    }

    // Unlike a real node, it knows when only the acknowledgements were lost.
    void Returned(const Interface& interface, Ptr<Packet> packet, const Ipv4Header& header) override
    {
        if (!m_knowledge.crossed.Find(HopOf(header), Now()))
        {
            Agent::Returned(interface, packet, header);
        }
    }

    void BeforeRestart() override
    {
        m_waiting.DropAll(DropReason::RESTART);
    }

    std::size_t GetStateSize() const override
    {
        return m_waiting.GetSize();
    }

  private:
    bool IsMember(Ipv4Address address) const
    {
        return m_knowledge.indexOf.count(address.Get()) != 0;
    }

    Ptr<Ipv4Route> RouteTo(Ip destination)
    {
        const Interface* own = m_host.channel->Find(m_knowledge.interfaces.Get(m_self).second);
        const auto next = m_knowledge.links.NextHop(m_self, m_knowledge.indexOf.at(destination));
        if (!own || !next)
        {
            return nullptr;
        }
        const Ipv4Address gateway = m_knowledge.interfaces.GetAddress(*next);
        const Ptr<ArpCache> arp =
            m_host.ipv4->GetObject<Ipv4L3Protocol>()->GetInterface(own->index)->GetArpCache();
        if (!arp->Lookup(gateway))
        {
            const auto [ip, index] = m_knowledge.interfaces.Get(*next);
            ArpCache::Entry* entry = arp->Add(gateway);
            entry->SetMacAddress(ip->GetNetDevice(index)->GetAddress());
            entry->MarkPermanent();
        }
        return m_host.channel->MakeRoute(*own, destination, gateway.Get());
    }

    void Release()
    {
        for (Ip destination : m_waiting.GetDestinations())
        {
            if (const Ptr<Ipv4Route> route = RouteTo(destination))
            {
                for (const Transit& transit : m_waiting.Take(destination))
                {
                    m_host.PassOn(transit, route);
                }
            }
        }
        if (m_waiting.GetSize() > 0)
        {
            m_release.In(m_releaseInterval);
        }
    }

    OracleKnowledge& m_knowledge;
    const uint32_t m_self;
    // No less patient than the queue of any other protocol.
    const uint32_t m_maxWaiting = 256;
    const Time m_maxWait = Seconds(30);
    const Time m_releaseInterval = MilliSeconds(100);
    PacketQueue m_waiting{m_host, m_maxWaiting, m_maxWait};
    Alarm m_release{[this]() { Release(); }};
};

} // namespace

OracleKnowledge::OracleKnowledge(const NodeContainer& nodes,
                                 const Ipv4InterfaceContainer& addresses,
                                 OraclePhysics physics)
    : links(nodes, std::move(physics)),
      interfaces(addresses)
{
    for (uint32_t i = 0; i < addresses.GetN(); ++i)
    {
        indexOf[addresses.GetAddress(i).Get()] = i;
    }
}

RELAY_PLAIN_TYPE_ID(OracleRoutingProtocol, RoutingProtocol);

void
OracleRoutingProtocol::Enlighten(Ptr<OracleKnowledge> knowledge, uint32_t self)
{
    m_knowledge = knowledge;
    m_self = self;
    m_host->salvage = true;
    Connect(m_host->ipv4, "Rx", MakeBoundCallback(&NoteCrossing, knowledge));
}

void
OracleRoutingProtocol::PrintRoutingTable(Ptr<OutputStreamWrapper> stream, Time::Unit unit) const
{
    std::ostream& out = *stream->GetStream();
    PrintTableHeading(out, unit, "Oracle");
    out << "Destination\tNextHop\n";
    const Ipv4InterfaceContainer& all = m_knowledge->interfaces;
    for (uint32_t i = 0; i < all.GetN(); ++i)
    {
        if (const auto next = m_knowledge->links.NextHop(m_self, i))
        {
            out << all.GetAddress(i) << '\t' << all.GetAddress(*next) << '\n';
        }
    }
}

void
OracleRoutingProtocol::DoDispose()
{
    RoutingProtocol::DoDispose();
    m_knowledge = nullptr;
}

uint16_t
OracleRoutingProtocol::GetPort() const
{
    return 269; // IANA's for MANET protocols; nothing is ever sent to it
}

std::unique_ptr<Agent>
OracleRoutingProtocol::MakeAgent(bool /*restarted*/)
{
    NS_ABORT_MSG_UNLESS(m_knowledge,
                        "protocol=oracle runs only in a scenario, which knows the links");
    return std::make_unique<OracleAgent>(*m_host, *m_knowledge, m_self);
}

} // namespace ns3::relay
