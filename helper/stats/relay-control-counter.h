// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_CONTROL_COUNTER_H
#define RELAY_CONTROL_COUNTER_H

#include "../../model/common/relay-bytes.h"

#include "ns3/ipv4.h"
#include "ns3/relay-stats-helper.h"
#include "ns3/wifi-phy.h"

namespace ns3::relay
{

/// Counts routing messages by type from the bytes that leave each node's IP layer.
class ControlCounter : public SimpleRefCount<ControlCounter>
{
  public:
    void Watch(Ptr<Node> node);
    void Fill(RelayStats& stats) const;

  private:
    /// A datagram being sent. Its fragments pass one after the other.
    struct Datagram
    {
        uint16_t port = 0;
        Ip source = 0;
        Bytes payload;
        uint32_t ipBytes = 0;
        uint64_t uid = 0;
    };

    struct LastReply
    {
        uint64_t event = UINT64_MAX;
        Ip destination = 0;
        Ip originator = 0;
    };

    using Self = Ptr<ControlCounter>;
    static void IpSent(Self self, Ptr<const Packet> packet, Ptr<Ipv4> ipv4, uint32_t interface);
    static void IpReceived(Self self, Ptr<const Packet> packet, Ptr<Ipv4> ipv4, uint32_t interface);
    static void RadioSent(Self self,
                          WifiPhy* phy,
                          Ptr<const Packet> frame,
                          uint16_t frequency,
                          WifiTxVector vector,
                          MpduInfo info,
                          uint16_t station);

    void CountOlsr(const Datagram& datagram);
    void CountAodv(const Datagram& datagram);
    void Count(const char* type, bool relayed, uint32_t bytes);

    std::map<std::string, RelayStats::Control> m_byType;
    uint64_t m_packets = 0;
    uint64_t m_bytes = 0;
    Time m_airtime;
    Datagram m_current;
    LastReply m_lastReply;
    std::vector<bool> m_isControl; ///< by packet uid
};

} // namespace ns3::relay

#endif // RELAY_CONTROL_COUNTER_H
