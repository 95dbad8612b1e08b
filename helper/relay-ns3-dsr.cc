// SPDX-License-Identifier: GPL-2.0-only

#include "relay-ns3-dsr.h"

#include "ns3/dsr-fs-header.h"
#include "ns3/dsr-routing.h"
#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/udp-l4-protocol.h"

#include <utility>

namespace ns3::relay
{

namespace
{

/// ns-3's DSR as it routes, on a node that may gain objects and may start again.
class HostedDsr : public dsr::DsrRouting
{
  protected:
    // DsrRouting starts whenever its node gains an object, and aborts the second time.
    void NotifyNewAggregate() override
    {
        if (!std::exchange(m_aggregated, true))
        {
            DsrRouting::NotifyNewAggregate();
            SetDownTarget(MakeCallback(&HostedDsr::SendDown, this));
        }
    }

  private:
    void SendDown(Ptr<Packet> packet,
                  Ipv4Address source,
                  Ipv4Address destination,
                  uint8_t protocol,
                  Ptr<Ipv4Route> route)
    {
        // Its timers outlast a restart of the node, which has another instance by then.
        if (PeekPointer(GetNode()->GetObject<DsrRouting>()) == this)
        {
            GetObject<Ipv4>()->Send(packet, source, destination, protocol, route);
        }
    }

    bool m_aggregated = false;
};

void
InstallDsr(Ptr<Node> node)
{
    const Ptr<dsr::DsrRouting> routing = CreateObject<HostedDsr>();
    const auto send = MakeCallback(&dsr::DsrRouting::Send, routing);
    node->GetObject<UdpL4Protocol>()->SetDownTarget(send);
    node->GetObject<TcpL4Protocol>()->SetDownTarget(send);
    node->GetObject<Icmpv4L4Protocol>()->SetDownTarget(send);
    node->AggregateObject(routing);
}

bool
IsDsrDataForAnother(Ptr<Node> node, const Ipv4Header& header, Ptr<const Packet> payload)
{
    constexpr uint8_t DATA_MESSAGE = 2;
    dsr::DsrFsHeader fixed;
    return header.GetProtocol() == dsr::DsrRouting::PROT_NUMBER &&
           header.GetFragmentOffset() == 0 && payload->PeekHeader(fixed) > 0 &&
           fixed.GetMessageType() == DATA_MESSAGE && fixed.GetDestId() != node->GetId();
}

} // namespace

ProtocolEntry
Ns3DsrEntry()
{
    ProtocolEntry entry{"ns3-dsr", "ns-3's own DSR", []() {
                            return std::make_shared<Ipv4StaticRoutingHelper>();
                        }};
    entry.attributes = {"ns3::dsr::"};
    entry.assignStreams = [](Ptr<Node> node, int64_t stream) {
        if (const auto routing = node->GetObject<dsr::DsrRouting>())
        {
            routing->AssignStreams(stream + 5);
        }
    };
    entry.install = InstallDsr;
    entry.isInTransit = IsDsrDataForAnother;
    entry.maxNodes = 255; // it numbers nodes in a byte, and 255 means all
    return entry;
}

} // namespace ns3::relay
