// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_FLOW_LEDGER_H
#define RELAY_FLOW_LEDGER_H

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/queue-item.h"
#include "ns3/relay-routing-protocol.h"
#include "ns3/relay-stats-helper.h"
#include "ns3/socket.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"

namespace ns3::relay
{

/// Sends the flows' packets and follows each to its delivery, or to the cause of its loss.
class FlowLedger : public SimpleRefCount<FlowLedger>
{
  public:
    /// \return false if the node is watched already
    bool Watch(Ptr<Node> node);
    void AddFlow(Ptr<Node> source,
                 Ptr<Node> destination,
                 uint32_t bytes,
                 double perSecond,
                 Time start,
                 Time stop);
    void Fill(RelayStats& stats) const;

  private:
    struct Flow
    {
        Ptr<Socket> socket;
        Address destination;
        uint32_t bytes;
        double perSecond;
        Time start;
        Time stop;
    };

    struct Record
    {
        Time offeredAt;
        Time movedAt;
        uint32_t source;
        uint32_t holder; ///< the last node that got the packet
        uint32_t hops = 0;
        bool delivered = false;
        const char* cause = nullptr; ///< stands unless the packet turns up further on
    };

    void WatchDevice(Ptr<NetDevice> device, const Ptr<Ipv4Interface>& interface);
    void Offer(std::size_t flow, uint64_t count);
    void Arrived(Ptr<Socket> socket);
    void ReleaseSockets();
    Record* RecordOf(const Packet& packet);
    void Lost(uint32_t node, const char* cause, const Packet& packet);

    // Trace sinks, bound to the ledger and to a node's id.
    using Self = Ptr<FlowLedger>;
    static void IpReceived(Self self,
                           uint32_t node,
                           Ptr<const Packet> packet,
                           Ptr<Ipv4> ipv4,
                           uint32_t interface);
    static void IpSent(Self self,
                       uint32_t node,
                       Ptr<const Packet> packet,
                       Ptr<Ipv4> ipv4,
                       uint32_t interface);
    static void IpDropped(Self self,
                          uint32_t node,
                          const Ipv4Header& header,
                          Ptr<const Packet> packet,
                          Ipv4L3Protocol::DropReason reason,
                          Ptr<Ipv4> ipv4,
                          uint32_t interface);
    static void RoutingDropped(Self self,
                               uint32_t node,
                               Ptr<const Packet> packet,
                               const Ipv4Header& header,
                               DropReason reason);
    static void WifiDropped(Self self,
                            uint32_t node,
                            WifiMacDropReason reason,
                            Ptr<const WifiMacQueue::ItemType> mpdu);
    static void QueueDiscDropped(Self self, uint32_t node, Ptr<const QueueDiscItem> item);
    static void Dropped(Self self, uint32_t node, const char* cause, Ptr<const Packet> packet);

    std::set<uint32_t> m_watched;
    std::map<uint32_t, Ptr<Socket>> m_sinks;
    std::vector<Flow> m_flows;
    std::vector<Record> m_records;
    std::vector<double> m_delays;
    uint64_t m_deliveredBytes = 0;
    uint64_t m_deliveredHops = 0;
    Time m_firstStart = Time::Max();
    Time m_lastStop;
};

} // namespace ns3::relay

#endif // RELAY_FLOW_LEDGER_H
