// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_FLOOD_SERVICE_H
#define RELAY_FLOOD_SERVICE_H

#include "ns3/ipv4-address.h"
#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/random-variable-stream.h"
#include "ns3/relay-flood-rules.h"
#include "ns3/traced-callback.h"

#include <memory>

namespace ns3::relay
{

/**
 * Broadcasts application data to the whole network, through the relays that a selector names or
 * that a rule lets volunteer. It learns its neighbourhood from HELLOs of its own, and needs no
 * routing protocol. Aggregate it to a node that has an Internet stack, or use RelayFloodHelper.
 */
class FloodService : public Object
{
  public:
    static constexpr uint16_t PORT = 6980;
    using PacketTracedCallback = void (*)(Ptr<const Packet> payload,
                                          Ipv4Address originator,
                                          uint32_t hops);

    static TypeId GetTypeId();
    FloodService();
    ~FloodService() override;

    /// Floods the bytes of \p payload. Every other node's Rx trace fires once when they arrive.
    void Send(Ptr<const Packet> payload);
    /// Forgets all neighbours and packets, as a reboot does.
    void Restart();
    int64_t AssignStreams(int64_t stream);
    /// \return the packets dropped because they could not be decoded
    uint64_t GetMalformedCount() const;

  protected:
    void DoInitialize() override;
    void DoDispose() override;

  private:
    class Worker;

    Worker& Start();

    Ptr<Selector> m_selector;
    Ptr<FloodRule> m_rule;
    Time m_helloInterval;
    Time m_maxJitter;
    Time m_duplicateHoldTime;
    bool m_laterCopyRule = false;
    uint64_t m_malformed = 0;
    Ptr<UniformRandomVariable> m_random;
    TracedCallback<Ptr<const Packet>, Ipv4Address, uint32_t> m_txTrace;
    TracedCallback<Ptr<const Packet>, Ipv4Address, uint32_t> m_rxTrace;
    std::unique_ptr<Worker> m_worker;
};

} // namespace ns3::relay

#endif // RELAY_FLOOD_SERVICE_H
