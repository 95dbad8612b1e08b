// SPDX-License-Identifier: GPL-2.0-only

// A routing protocol of one's own, in a program that takes the scenario keys. Every node floods a
// numbered beacon, and the way back to it is through whoever brought its newest beacon first.
//
//   ./ns3 run "relay-own-protocol --protocol=beacon --nodes=20"
//   ns3-relay compare protocol=beacon,olsr,aodv --program PATH --out results/beacon

#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/relay-module.h"

#include <map>

using namespace ns3;

/// Keeps its routes in ns-3's static table, which then does the forwarding.
class BeaconRouting : public Ipv4StaticRouting
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("BeaconRouting")
                                .SetParent<Ipv4StaticRouting>()
                                .AddAttribute("Interval",
                                              "The time between a node's beacons.",
                                              TimeValue(Seconds(2)),
                                              MakeTimeAccessor(&BeaconRouting::m_interval),
                                              MakeTimeChecker(MilliSeconds(1)));
        return tid;
    }

    // The base class would take every address of the subnet for a neighbour.
    void NotifyInterfaceUp(uint32_t /*interface*/) override
    {
    }

  private:
    static constexpr uint16_t PORT = 4305;

    struct Beacon
    {
        uint32_t origin;
        uint32_t number;
    };

    void DoInitialize() override
    {
        m_address = GetObject<Ipv4>()->GetAddress(1, 0).GetLocal();
        m_socket = Socket::CreateSocket(GetObject<Node>(), UdpSocketFactory::GetTypeId());
        m_socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        m_socket->SetAllowBroadcast(true);
        m_socket->SetRecvCallback(MakeCallback(&BeaconRouting::Receive, this));
        Simulator::Schedule(Within(m_interval), &BeaconRouting::Announce, this);
        Ipv4StaticRouting::DoInitialize();
    }

    void DoDispose() override
    {
        m_socket = nullptr;
        Ipv4StaticRouting::DoDispose();
    }

    void Announce()
    {
        // The clock numbers the beacons, so that they still rise after a node has restarted.
        Send({m_address.Get(), static_cast<uint32_t>(Now().GetMilliSeconds() + 1)});
        Simulator::Schedule(m_interval - Within(m_interval / 4), &BeaconRouting::Announce, this);
    }

    void Send(Beacon beacon)
    {
        m_socket->SendTo(Create<Packet>(reinterpret_cast<uint8_t*>(&beacon), sizeof beacon),
                         0,
                         InetSocketAddress(Ipv4Address::GetBroadcast(), PORT));
    }

    void Receive(Ptr<Socket> socket)
    {
        Address from;
        Beacon beacon{};
        socket->RecvFrom(from)->CopyData(reinterpret_cast<uint8_t*>(&beacon), sizeof beacon);
        const Ipv4Address origin(beacon.origin);
        if (origin != m_address && beacon.number > m_newest[origin])
        {
            m_newest[origin] = beacon.number;
            SetRoute(origin, InetSocketAddress::ConvertFrom(from).GetIpv4());
            // Neighbours that all relayed at once would collide.
            Simulator::Schedule(Within(MilliSeconds(20)), &BeaconRouting::Send, this, beacon);
        }
    }

    void SetRoute(Ipv4Address destination, Ipv4Address nextHop)
    {
        for (uint32_t i = GetNRoutes(); i-- > 0;)
        {
            if (GetRoute(i).GetDest() == destination)
            {
                RemoveRoute(i);
            }
        }
        AddHostRouteTo(destination, nextHop, 1);
    }

    Time Within(const Time& most)
    {
        return Seconds(m_random->GetValue(0, most.GetSeconds()));
    }

    Time m_interval;
    Ipv4Address m_address;
    Ptr<Socket> m_socket;
    std::map<Ipv4Address, uint32_t> m_newest;
    Ptr<UniformRandomVariable> m_random = CreateObject<UniformRandomVariable>();
};

NS_OBJECT_ENSURE_REGISTERED(BeaconRouting);

int
main(int argc, char* argv[])
{
    relay::RegisterProtocol("beacon",
                            "routes back along flooded beacons",
                            relay::PlainRoutingHelper<BeaconRouting>());
    return relay::RunScenarioCommand({argv, argv + argc});
}
