// SPDX-License-Identifier: GPL-2.0-only

// Both protocols in the places where ns-3's IP stack can put them.

#include "relay-test-graphs.h"
#include "relay-test-network.h"
#include "relay-test.h"

#include "ns3/config.h"
#include "ns3/csma-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-list-routing-helper.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-socket-factory.h"

namespace ns3
{
namespace relay
{
namespace testing
{

namespace
{

Suite g_stackSuite("relay-stack");

/// Each protocol, alone and in a list.
std::map<std::string, std::unique_ptr<Ipv4RoutingHelper>>
Arrangements()
{
    std::map<std::string, std::unique_ptr<Ipv4RoutingHelper>> all;
    all["olsr"] = std::make_unique<RelayOlsrHelper>();
    RelayAodvHelper aodv;
    all["aodv"].reset(aodv.Copy());
    aodv.SetForwarderSelector("pdp");
    all["aodv-pdp"].reset(aodv.Copy());
    for (const std::string name : {"olsr", "aodv"})
    {
        auto list = std::make_unique<Ipv4ListRoutingHelper>();
        list->Add(*all[name], 10);
        list->Add(Ipv4StaticRoutingHelper(), 0);
        all[name + " in a list"] = std::move(list);
    }
    return all;
}

struct TcpSink
{
    void Accept(Ptr<Socket> socket, const Address& /*from*/)
    {
        socket->SetRecvCallback(MakeCallback(&TcpSink::Read, this));
    }

    void Read(Ptr<Socket> socket)
    {
        bytes += socket->Recv()->GetSize();
    }

    uint32_t bytes = 0;
};

RELAY_TEST(g_stackSuite, UdpAndTcpCrossAChainWithAnyMask)
{
    for (const auto& [name, routing] : Arrangements())
    {
        for (const char* mask : {"/16", "/32"})
        {
            Context(name, mask);
            TcpSink sink;
            TestNetwork network(Chain(4), *routing, 1, mask);
            TestNetwork::Run(20);
            const auto server =
                Socket::CreateSocket(network.Nodes().Get(3), TcpSocketFactory::GetTypeId());
            server->Bind(InetSocketAddress(Ipv4Address::GetAny(), 80));
            server->Listen();
            server->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                      MakeCallback(&TcpSink::Accept, &sink));
            const auto client =
                Socket::CreateSocket(network.Nodes().Get(0), TcpSocketFactory::GetTypeId());
            client->Connect(InetSocketAddress(TestNetwork::AddressOf(3), 80));
            client->Send(Create<Packet>(20000));
            TestNetwork::Run(2.5); // less than TCP waits before it tries again
            EXPECT_EQ(sink.bytes, 20000);
            EXPECT(network.Delivers(3, 1) && network.Delivers(2, 2));
        }
    }
}

RELAY_TEST(g_stackSuite, CsmaAndPointToPointCarryRoutes)
{
    for (const auto& [name, routing] : Arrangements())
    {
        Context(name);
        const NodeContainer nodes(5);
        InternetStackHelper stack;
        stack.SetRoutingHelper(*routing);
        stack.Install(nodes);
        Ipv4AddressHelper addresses("10.3.0.0", "/24");
        for (const NetDeviceContainer& devices :
             {CsmaHelper().Install(NodeContainer(nodes.Get(0), nodes.Get(1), nodes.Get(2))),
              PointToPointHelper().Install(nodes.Get(2), nodes.Get(3)),
              PointToPointHelper().Install(nodes.Get(3), nodes.Get(4))})
        {
            addresses.Assign(devices);
            addresses.NewNetwork();
        }
        RelayStatsHelper stats;
        stats.Install(nodes);
        stats.AddFlow(nodes.Get(0), nodes.Get(4), 100, 2, Seconds(20), Seconds(25));
        TestNetwork::Run(26);
        EXPECT_EQ(stats.GetStats().delivered, 10);
        EXPECT_EQ(stats.GetStats().hopsMean, 3);
        Simulator::Destroy();
    }
}

RELAY_TEST(g_stackSuite, InterfacesAddressesAndStateComeAndGo)
{
    for (const auto& [name, routing] : Arrangements())
    {
        Context(name);
        TestNetwork network(GraphOf(4, {{0, 1}, {1, 2}}), *routing);
        TestNetwork::Run(15);
        network.Ip(1)->SetDown(1);
        network.Ip(1)->SetDown(1);
        EXPECT(!network.Delivers(0, 2, 35));
        network.Ip(1)->SetUp(1);
        TestNetwork::Run(10);
        EXPECT(network.Delivers(0, 2));

        network.Protocol(1)->Restart();
        TestNetwork::Run(20);
        EXPECT(network.Delivers(2, 0));

        const Ipv4Address late = network.AddWire(2, 3).second;
        const Ipv4Address second("10.1.9.9");
        network.Ip(2)->AddAddress(1, Ipv4InterfaceAddress(second, "/16"));
        TestNetwork::Run(20);
        const uint32_t before = network.Received(2);
        network.Send(0, late);
        network.Send(0, second);
        TestNetwork::Run(2);
        EXPECT_EQ(network.Received(3), 1);
        EXPECT_EQ(network.Received(2), before + 1);

        network.Ip(2)->RemoveAddress(1, TestNetwork::AddressOf(2));
        TestNetwork::Run(40);
        network.Send(0, late);
        TestNetwork::Run(2);
        EXPECT_EQ(network.Received(3), 2);
    }
}

RELAY_TEST(g_stackSuite, ANodeCanRefuseToForward)
{
    for (const auto& [name, routing] : Arrangements())
    {
        Context(name);
        int vetoes = 0;
        TestNetwork network(Chain(3), *routing);
        Watch<Ptr<const Packet>, const Ipv4Header&, DropReason>(
            network.Protocol(1),
            "DataDrop",
            [&](auto, const auto&, auto reason) { vetoes += reason == DropReason::VETOED; });
        network.Protocol(1)->SetForwardFilter([](auto /*packet*/, const Ipv4Header& header) {
            return header.GetSource() != TestNetwork::AddressOf(0);
        });
        TestNetwork::Run(15);
        EXPECT(!network.Delivers(0, 2));
        EXPECT(network.Delivers(2, 0) && network.Delivers(1, 2));
        EXPECT_EQ(vetoes, 1);
        network.Ip(1)->SetForwarding(1, false);
        EXPECT(!network.Delivers(2, 0));
    }
}

RELAY_TEST(g_stackSuite, OtherDestinationsAreLeftToTheList)
{
    const auto all = Arrangements();
    for (const char* name : {"olsr in a list", "aodv in a list"})
    {
        Context(name);
        TestNetwork network(Graph(2), *all.at(name));
        const Ipv4Address outside = network.AddWire(0, 1).second;
        network.Protocol(0)->SetInterfaceExclusions({2});
        network.Send(0, outside);
        network.Send(0, "224.1.1.1");
        TestNetwork::Run(0.1);
        EXPECT_EQ(network.Received(1), 1);
    }
}

RELAY_TEST(g_stackSuite, ABoundDeviceIsHonoured)
{
    for (const auto& [name, routing] : Arrangements())
    {
        Context(name);
        TestNetwork network(GraphOf(3, {{0, 1}}), *routing);
        network.AddWire(0, 2);
        TestNetwork::Run(10);
        Ipv4Header header;
        header.SetDestination(TestNetwork::AddressOf(1));
        Socket::SocketErrno error = Socket::ERROR_NOTERROR;
        for (uint32_t interface : {1, 2})
        {
            const auto route =
                network.Protocol(0)->RouteOutput(nullptr,
                                                 header,
                                                 network.Ip(0)->GetNetDevice(interface),
                                                 error);
            EXPECT_EQ(static_cast<bool>(route), interface == 1);
        }
    }
}

RELAY_TEST(g_stackSuite, OneSeedGivesTheSamePacketsWithSeveralInterfaces)
{
    for (const auto& [name, helper] : Arrangements())
    {
        Context(name);
        const auto transcript = [&routing = *helper](uint64_t seed) {
            TestNetwork network(ConnectedGraph(10, 5, 1), routing, seed);
            for (uint32_t node = 0; node < 4; ++node)
            {
                network.AddWire(0, 9 - node);
            }
            network.SetLoss(0.1);
            network.Record();
            for (uint32_t i = 0; i < 15; ++i)
            {
                network.Delivers(i % 10, (i + 5) % 10);
            }
            std::string text;
            for (const auto& datagram : network.Recorded())
            {
                text += Text(datagram.sender, datagram.at, datagram.payload);
            }
            return text;
        };
        const std::string first = transcript(1);
        EXPECT(first != transcript(2));
        EXPECT(first == transcript(1));
    }
}

RELAY_TEST(g_stackSuite, TablesArePrinted)
{
    for (const auto& [name, routing] : Arrangements())
    {
        Context(name);
        TestNetwork network(Chain(3), *routing);
        TestNetwork::Run(10);
        network.Delivers(0, 2);
        std::ostringstream out;
        network.Protocol(0)->PrintRoutingTable(Create<OutputStreamWrapper>(&out));
        EXPECT(out.str().find("10.1.0.3") != std::string::npos);
    }
}

RELAY_TEST(g_stackSuite, ChangedDefaultsOfNs3sProtocolsAreFollowed)
{
    const auto valueOf = [](const RelayRoutingHelper& helper, const char* name) {
        const TestNetwork network(Chain(2), helper);
        StringValue value;
        network.Protocol(0)->GetAttribute(name, value);
        return value.Get();
    };
    Config::SetDefault("ns3::olsr::RoutingProtocol::HelloInterval", StringValue("3s"));
    Config::SetDefault("ns3::olsr::RoutingProtocol::Willingness", StringValue("high"));
    Config::SetDefault("ns3::aodv::RoutingProtocol::RreqRetries", StringValue("5"));
    RelayOlsrHelper olsr;
    EXPECT_EQ(Time(valueOf(olsr, "NeighborHoldTime")), Seconds(9));
    EXPECT_EQ(valueOf(olsr, "Willingness"), "high");
    EXPECT_EQ(valueOf(RelayAodvHelper(), "RreqRetries"), "5");
    Config::SetDefault("ns3::relay::AodvRoutingProtocol::RreqRetries", StringValue("2"));
    EXPECT_EQ(valueOf(RelayAodvHelper(), "RreqRetries"), "2");
    olsr.Set("HelloInterval", StringValue("2s"));
    EXPECT_EQ(Time(valueOf(olsr, "HelloInterval")), Seconds(2));
    Config::Reset();
    EXPECT_EQ(valueOf(RelayOlsrHelper(), "Willingness"), "default");
}

} // namespace

} // namespace testing
} // namespace relay
} // namespace ns3
