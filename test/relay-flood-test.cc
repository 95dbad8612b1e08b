// SPDX-License-Identifier: GPL-2.0-only

#include "relay-test-graphs.h"
#include "relay-test-network.h"
#include "relay-test.h"

#include "ns3/double.h"
#include "ns3/ipv4-static-routing-helper.h"

namespace ns3
{
namespace relay
{
namespace testing
{

namespace
{

Suite g_floodSuite("relay-flood");

bool
IsConnectedDominatingSet(const Graph& graph, const NodeList& members)
{
    NodeSet dominated({members.at(0)});
    for (std::size_t round = 0; round < members.size(); ++round)
    {
        for (uint32_t member : members)
        {
            if (dominated.Contains(member))
            {
                dominated |= graph.NeighborsOf(member);
            }
        }
    }
    return dominated.Count() == graph.GetSize();
}

RELAY_TEST(g_floodSuite, ListsAreThoseOfThePapersExample)
{
    const Graph graph = LouWu();
    const auto flood = [&](const char* name) {
        return IdealChannel(graph, MakeSelector(name)).Flood(6);
    };
    EXPECT_EQ(flood("dp").transmitters, {6, 7, 2, 9, 11, 4, 3, 10});
    EXPECT_EQ(flood("dp").lists, {{7, 2, 9}, {11, 4}, {3}, {10}, {10}, {}, {4}, {11}});
    EXPECT_EQ(flood("pdp").transmitters, {6, 7, 2, 9, 11, 10});
    EXPECT_EQ(flood("tdp").transmitters, {6, 7, 2, 9, 8});
    EXPECT_EQ(flood("apdp").transmitters, {6, 7, 2, 11, 10});
}

RELAY_TEST(g_floodSuite, AllButApdpReachEveryNode)
{
    uint32_t missedByApdp = 0;
    for (uint64_t seed = 1; seed <= 10; ++seed)
    {
        const Graph graph = ConnectedGraph(60, 8 + static_cast<double>(seed), seed);
        for (uint32_t source = 0; source < 60; source += 13)
        {
            for (const char* name : {"all", "mpr", "mpr-min-id", "qos-mpr", "dp", "pdp", "tdp"})
            {
                Context(name, " seed ", seed, " source ", source);
                EXPECT_EQ(IdealChannel(graph, MakeSelector(name)).Flood(source).reached.size(), 60);
            }
            missedByApdp +=
                60 - IdealChannel(graph, MakeSelector("apdp")).Flood(source).reached.size();
        }
    }
    EXPECT(missedByApdp > 0);
}

RELAY_TEST(g_floodSuite, RulesGiveConnectedDominatingSets)
{
    for (uint64_t seed = 1; seed <= 20; ++seed)
    {
        Context("seed ", seed);
        const Graph graph = ConnectedGraph(40, 7 + static_cast<double>(seed), seed);
        for (const NodeList& members : {RelaysUnderRule(graph, *MakeFloodRule("mpr-cds")),
                                        RelaysUnderRule(graph, *MakeFloodRule("wu-li")),
                                        GreedyConnectedDominatingSet(graph)})
        {
            EXPECT(IsConnectedDominatingSet(graph, members));
            EXPECT(members.size() < 35);
        }
    }
}

RELAY_TEST(g_floodSuite, NodesWithinTwoHopsTakeTurns)
{
    const auto all = MakeSelector("all");
    // From the middle of a chain of 7: 3, then 2, then 4 with 1, then 5 with 0, and 6 last.
    const Graph chain = Chain(7);
    const FloodResult flood = IdealChannel(chain, all).Flood(3);
    EXPECT_EQ(flood.completionSlot, 4);
    EXPECT_EQ(flood.lastSlot, 5);
    EXPECT_EQ(flood.duplicates, 12 - 6);
    const Graph clique = Clique(9);
    EXPECT_EQ(IdealChannel(clique, all).Flood(0).completionSlot, 1);
    EXPECT_EQ(IdealChannel(clique, all).Flood(0).lastSlot, 9);
}

RELAY_TEST(g_floodSuite, LossAndGossipFollowTheirProbabilities)
{
    const Graph clique = Clique(401);
    IdealChannel nobodyRelays(clique, NodeList());
    nobodyRelays.SetLoss(0.25);
    EXPECT_BETWEEN(nobodyRelays.Flood(0).reached.size(), 270, 330);
    EXPECT(nobodyRelays.Flood(0, 1).reached != nobodyRelays.Flood(0, 2).reached);
    const auto gossip = MakeFloodRule("gossip");
    gossip->SetAttribute("Probability", DoubleValue(0.25));
    EXPECT_BETWEEN(IdealChannel(clique, gossip).Flood(0).transmitters.size(), 70, 130);
}

RELAY_TEST(g_floodSuite, LaterCopiesAddTransmitters)
{
    const Graph graph = ConnectedGraph(100, 20, 1);
    IdealChannel channel(graph, MakeSelector("dp"));
    const std::size_t first = channel.Flood(0).transmitters.size();
    channel.SetLaterCopyRule(true);
    EXPECT(channel.Flood(0).transmitters.size() > first * 3 / 2);
}

RELAY_TEST(g_floodSuite, TheServiceDeliversOnceToEveryNode)
{
    const Graph graph = ConnectedGraph(30, 12, 2);
    for (const std::string name : {"all", "mpr", "dp", "tdp", "qans", "mpr-cds", "wu-li"})
    {
        Context(name);
        std::vector<uint32_t> copies(30);
        uint32_t transmissions = 0;
        const TestNetwork network(graph, Ipv4StaticRoutingHelper());
        RelayFloodHelper helper;
        helper.SetSelector(name);
        helper.Install(network.Nodes());
        RelayFloodHelper::AssignStreams(network.Nodes(), 1);
        using PacketWatch = Watch<Ptr<const Packet>, Ipv4Address, uint32_t>;
        for (uint32_t node = 0; node < 30; ++node)
        {
            const auto service = RelayFloodHelper::GetService(network.Nodes().Get(node));
            PacketWatch(service, "Tx", [&](auto...) { ++transmissions; });
            PacketWatch(service, "Rx", [&, node](auto payload, auto origin, auto /*hops*/) {
                copies[node] += payload->GetSize() == 77 && origin == TestNetwork::AddressOf(0);
            });
        }
        TestNetwork::Run(6);
        RelayFloodHelper::GetService(network.Nodes().Get(0))->Send(Create<Packet>(77));
        TestNetwork::Run(1);
        std::vector<uint32_t> expected(30, 1);
        expected[0] = 0;
        EXPECT_EQ(copies, expected);
        EXPECT_BETWEEN(transmissions, name == "all" ? 30 : 3, name == "all" ? 30 : 25);
    }
}

} // namespace

} // namespace testing
} // namespace relay
} // namespace ns3
