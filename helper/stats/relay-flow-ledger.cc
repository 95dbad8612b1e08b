// SPDX-License-Identifier: GPL-2.0-only

#include "relay-flow-ledger.h"

#include "ns3/arp-cache.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ipv4-interface.h"
#include "ns3/queue-disc.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/wifi-net-device.h"

#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace ns3::relay
{

namespace
{

constexpr uint16_t SINK_PORT = 9009;
constexpr const char* LOOP = "loop";

/// A byte tag, because it follows its bytes through fragmentation and aggregation.
struct RecordTag : Tag
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::relay::RecordTag")
                                .SetParent<Tag>()
                                .SetGroupName("Relay")
                                .AddConstructor<RecordTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return 16;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU64(ledger);
        buffer.WriteU64(index);
    }

    void Deserialize(TagBuffer buffer) override
    {
        ledger = buffer.ReadU64();
        index = buffer.ReadU64();
    }

    void Print(std::ostream& out) const override
    {
        out << "record=" << index;
    }

    uint64_t ledger = 0;
    uint64_t index = 0;
};

} // namespace

bool
FlowLedger::Watch(Ptr<Node> node)
{
    const uint32_t id = node->GetId();
    const Ptr<Ipv4L3Protocol> ip = node->GetObject<Ipv4L3Protocol>();
    if (!ip || ip->GetNInterfaces() < 2)
    {
        throw std::invalid_argument("install statistics on node " + std::to_string(id) +
                                    " after its stack and addresses");
    }
    if (!m_watched.insert(id).second)
    {
        return false;
    }

    const Self self(this);
    ip->TraceConnectWithoutContext("Rx", MakeBoundCallback(&IpReceived, self, id));
    ip->TraceConnectWithoutContext("Tx", MakeBoundCallback(&IpSent, self, id));
    ip->TraceConnectWithoutContext("Drop", MakeBoundCallback(&IpDropped, self, id));
    node->GetObject<ArpL3Protocol>()->TraceConnectWithoutContext(
        "Drop",
        MakeBoundCallback(&Dropped, self, id, +"arp"));
    for (auto parts = node->GetAggregateIterator(); parts.HasNext();)
    {
        if (const auto protocol = DynamicCast<RoutingProtocol>(ConstCast<Object>(parts.Next())))
        {
            protocol->TraceConnectWithoutContext("DataDrop",
                                                 MakeBoundCallback(&RoutingDropped, self, id));
        }
    }
    for (uint32_t i = 1; i < ip->GetNInterfaces(); ++i)
    {
        WatchDevice(ip->GetNetDevice(i), ip->GetInterface(i));
    }
    return true;
}

void
FlowLedger::WatchDevice(Ptr<NetDevice> device, const Ptr<Ipv4Interface>& interface)
{
    const Self self(this);
    const uint32_t id = device->GetNode()->GetId();
    if (const auto arp = interface->GetArpCache())
    {
        arp->TraceConnectWithoutContext("Drop", MakeBoundCallback(&Dropped, self, id, +"arp"));
    }
    if (const auto queueDisc =
            device->GetNode()->GetObject<TrafficControlLayer>()->GetRootQueueDiscOnDevice(device))
    {
        queueDisc->TraceConnectWithoutContext("Drop",
                                              MakeBoundCallback(&QueueDiscDropped, self, id));
    }
    if (const auto wifi = DynamicCast<WifiNetDevice>(device))
    {
        wifi->GetMac()->TraceConnectWithoutContext("DroppedMpdu",
                                                   MakeBoundCallback(&WifiDropped, self, id));
    }
    else
    {
        device->TraceConnectWithoutContext("MacTxDrop",
                                           MakeBoundCallback(&Dropped, self, id, +"mac_queue"));
    }
}

void
FlowLedger::AddFlow(Ptr<Node> source,
                    Ptr<Node> destination,
                    uint32_t bytes,
                    double perSecond,
                    Time start,
                    Time stop)
{
    if (m_watched.count(source->GetId()) == 0 || m_watched.count(destination->GetId()) == 0)
    {
        throw std::invalid_argument(
            "install the statistics helper on both ends before adding a flow");
    }
    if (bytes == 0 || bytes > 65507 || !(perSecond > 0) || start < Now())
    {
        throw std::invalid_argument(
            "a flow needs 1 to 65507 bytes, a rate above 0 and a start that has not passed");
    }
    if (m_flows.empty())
    {
        Simulator::ScheduleDestroy(&FlowLedger::ReleaseSockets, Self(this));
    }
    if (Ptr<Socket>& sink = m_sinks[destination->GetId()]; !sink)
    {
        sink = Socket::CreateSocket(destination, UdpSocketFactory::GetTypeId());
        // Each ledger on a node takes the next free port.
        for (uint16_t port = SINK_PORT;
             sink->Bind(InetSocketAddress(Ipv4Address::GetAny(), port)) != 0;)
        {
            ++port;
        }
        sink->SetRecvCallback(MakeCallback(&FlowLedger::Arrived, Self(this)));
    }
    Address bound;
    m_sinks[destination->GetId()]->GetSockName(bound);
    const InetSocketAddress to(destination->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal(),
                               InetSocketAddress::ConvertFrom(bound).GetPort());

    m_firstStart = Min(m_firstStart, start);
    m_lastStop = Max(m_lastStop, stop);
    Simulator::ScheduleWithContext(source->GetId(),
                                   start - Now(),
                                   &FlowLedger::Offer,
                                   Self(this),
                                   m_flows.size(),
                                   uint64_t{0});
    m_flows.push_back({Socket::CreateSocket(source, UdpSocketFactory::GetTypeId()),
                       to,
                       bytes,
                       perSecond,
                       std::move(start),
                       std::move(stop)});
}

// Sockets hold their node, whose traces hold the ledger.
void
FlowLedger::ReleaseSockets()
{
    m_flows.clear();
    m_sinks.clear();
}

void
FlowLedger::Offer(std::size_t index, uint64_t count)
{
    const Flow flow = m_flows[index];
    if (Now() >= flow.stop)
    {
        return;
    }
    Simulator::Schedule(flow.start + Seconds(static_cast<double>(count + 1) / flow.perSecond) -
                            Now(),
                        &FlowLedger::Offer,
                        Self(this),
                        index,
                        count + 1);

    RecordTag tag;
    tag.ledger = reinterpret_cast<uintptr_t>(this);
    tag.index = m_records.size();
    const uint32_t source = flow.socket->GetNode()->GetId();
    m_records.push_back({Now(), Now(), source, source});
    const Ptr<Packet> packet = Create<Packet>(flow.bytes);
    packet->AddByteTag(tag);
    if (flow.socket->SendTo(packet, 0, flow.destination) < 0)
    {
        Lost(source, "no_route", *packet);
    }
}

FlowLedger::Record*
FlowLedger::RecordOf(const Packet& packet)
{
    RecordTag tag;
    return packet.FindFirstMatchingByteTag(tag) && tag.ledger == reinterpret_cast<uintptr_t>(this)
               ? &m_records[tag.index]
               : nullptr;
}

void
FlowLedger::Arrived(Ptr<Socket> socket)
{
    while (const Ptr<Packet> packet = socket->Recv())
    {
        if (Record* record = RecordOf(*packet); record && !std::exchange(record->delivered, true))
        {
            m_delays.push_back((Now() - record->offeredAt).GetSeconds());
            m_deliveredBytes += packet->GetSize();
            m_deliveredHops += record->hops;
        }
    }
}

// A sender whose acknowledgements were lost gives up on a packet that has moved on. So only the
// holder's word counts, and only its first, which is the most specific.
void
FlowLedger::Lost(uint32_t node, const char* cause, const Packet& packet)
{
    if (Record* record = RecordOf(packet); record && record->holder == node && !record->cause)
    {
        record->cause = cause;
    }
}

void
FlowLedger::IpReceived(Self self,
                       uint32_t node,
                       Ptr<const Packet> packet,
                       Ptr<Ipv4> /*ipv4*/,
                       uint32_t interface)
{
    Record* record = interface == 0 ? nullptr : self->RecordOf(*packet);
    Ipv4Header header;
    if (record && packet->PeekHeader(header) > 0 && header.GetFragmentOffset() == 0)
    {
        ++record->hops;
        record->holder = node;
        record->movedAt = Now();
        // ns-3's protocols discard, without a word, a packet that comes back to its source.
        record->cause = node == record->source ? LOOP : nullptr;
    }
}

void
FlowLedger::IpSent(Self self,
                   uint32_t node,
                   Ptr<const Packet> packet,
                   Ptr<Ipv4> /*ipv4*/,
                   uint32_t /*interface*/)
{
    if (Record* record = self->RecordOf(*packet);
        record && record->holder == node && record->cause == LOOP)
    {
        record->cause = nullptr;
    }
}

void
FlowLedger::IpDropped(Self self,
                      uint32_t node,
                      const Ipv4Header& /*header*/,
                      Ptr<const Packet> packet,
                      Ipv4L3Protocol::DropReason reason,
                      Ptr<Ipv4> /*ipv4*/,
                      uint32_t /*interface*/)
{
    const bool unroutable =
        reason == Ipv4L3Protocol::DROP_NO_ROUTE || reason == Ipv4L3Protocol::DROP_ROUTE_ERROR;
    self->Lost(node,
               unroutable                                   ? "no_route"
               : reason == Ipv4L3Protocol::DROP_TTL_EXPIRED ? "ttl"
                                                            : "other",
               *packet);
}

// ns-3's AODV reports all of its queue's losses as routing errors, so ours count as no_route too.
void
FlowLedger::RoutingDropped(Self self,
                           uint32_t node,
                           Ptr<const Packet> packet,
                           const Ipv4Header& /*header*/,
                           DropReason reason)
{
    self->Lost(node, reason == DropReason::VETOED ? "vetoed" : "no_route", *packet);
}

void
FlowLedger::WifiDropped(Self self,
                        uint32_t node,
                        WifiMacDropReason reason,
                        Ptr<const WifiMacQueue::ItemType> mpdu)
{
    self->Lost(node,
               reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT ? "mac_retry" : "mac_queue",
               *mpdu->GetPacket());
}

void
FlowLedger::QueueDiscDropped(Self self, uint32_t node, Ptr<const QueueDiscItem> item)
{
    self->Lost(node, "mac_queue", *item->GetPacket());
}

void
FlowLedger::Dropped(Self self, uint32_t node, const char* cause, Ptr<const Packet> packet)
{
    self->Lost(node, cause, *packet);
}

void
FlowLedger::Fill(RelayStats& stats) const
{
    for (const char* cause :
         {"no_route", "arp", "mac_retry", "mac_queue", "ttl", LOOP, "vetoed", "other", "queued"})
    {
        stats.drops[cause] = 0;
    }
    // By default no queue holds a packet this long: some layer dropped it without telling.
    const Time longestWait = Seconds(35);
    for (const Record& record : m_records)
    {
        if (!record.delivered)
        {
            ++stats.drops[record.cause                           ? record.cause
                          : Now() - record.movedAt < longestWait ? "queued"
                                                                 : "other"];
        }
    }

    const auto ratio = [](double a, double b) { return b > 0 ? a / b : NAN; };
    stats.offered = m_records.size();
    stats.delivered = m_delays.size();
    stats.deliveryRatio = ratio(stats.delivered, stats.offered);
    stats.delayMeanSeconds =
        ratio(std::accumulate(m_delays.begin(), m_delays.end(), 0.0), stats.delivered);
    stats.hopsMean = ratio(m_deliveredHops, stats.delivered);
    stats.goodputBps =
        m_records.empty()
            ? NAN
            : ratio(8.0 * m_deliveredBytes, (Min(m_lastStop, Now()) - m_firstStart).GetSeconds());
    std::vector<double> delays = m_delays;
    std::sort(delays.begin(), delays.end());
    stats.delayP95Seconds = delays.empty() ? NAN : delays[(95 * delays.size() + 99) / 100 - 1];
}

} // namespace ns3::relay
