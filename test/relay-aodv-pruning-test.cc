// SPDX-License-Identifier: GPL-2.0-only

#include "relay-test-aodv.h"
#include "relay-test-graphs.h"
#include "relay-test.h"

#include "ns3/aodv-helper.h"

namespace ns3
{
namespace relay
{
namespace testing
{

namespace
{

using aodv_detail::Request;

Suite g_pruningSuite("relay-aodv-pruning");

/// Has \p source ask the whole network, once, for a node that does not exist.
void
FloodFrom(TestNetwork& network, uint32_t source)
{
    network.Record();
    network.Send(source, TestNetwork::AddressOf(999));
    TestNetwork::Run(1);
}

std::size_t
HelloBytes(const Graph& graph, const char* selector)
{
    TestNetwork network(graph, AodvWith(selector));
    TestNetwork::Run(10);
    network.Record();
    TestNetwork::Run(20);
    std::size_t bytes = 0;
    for (const auto& datagram : network.Recorded())
    {
        bytes += datagram.payload.size();
    }
    return bytes;
}

RELAY_TEST(g_pruningSuite, PacketsCarryThePapersLists)
{
    using Lists = std::map<uint32_t, NodeList>;
    const std::map<std::string, Lists> expected{
        {"dp",
         {{6, {7, 2, 9}},
          {7, {11, 4}},
          {2, {3}},
          {9, {10}},
          {11, {10}},
          {4, {}},
          {3, {4}},
          {10, {11}}}},
        {"pdp", {{6, {7, 2, 9}}, {7, {11}}, {2, {}}, {9, {10}}, {11, {10}}, {10, {11}}}},
        {"tdp", {{6, {7, 2, 9}}, {7, {8}}, {2, {}}, {9, {}}, {8, {}}}},
        {"apdp", {{6, {7, 2}}, {7, {11}}, {2, {}}, {11, {10}}, {10, {9}}}},
    };
    for (const auto& [selector, lists] : expected)
    {
        TestNetwork network(LouWu(), AodvWith(selector, {{"TtlStart", "35"}, {"MaxJitter", "0s"}}));
        TestNetwork::Run(6);
        FloodFrom(network, 6);
        Context(selector, " from ", SendersOf<Request>(network));
        EXPECT_EQ(SendersOf<Request>(network).size(), lists.size());
        for (const auto& [datagram, request] : RecordedAodv<Request>(network))
        {
            const auto& relays = request.pruning.value().list.relays;
            EXPECT(lists.count(datagram.sender) == 1);
            EXPECT_EQ(network.NodesWith(std::vector<Ipv4Address>(relays.begin(), relays.end())),
                      Lists(lists)[datagram.sender]);
        }
    }
}

RELAY_TEST(g_pruningSuite, CompleteRulesReachEveryNode)
{
    for (uint64_t seed = 1; seed <= 9; ++seed)
    {
        const char* selector = seed % 3 == 0 ? "dp" : seed % 3 == 1 ? "pdp" : "tdp";
        TestNetwork network(ConnectedGraph(35, 12, seed),
                            AodvWith(selector, {{"TtlStart", "35"}}),
                            seed);
        TestNetwork::Run(5);
        for (uint32_t source = 0; source < 2; ++source)
        {
            Context(selector, " seed ", seed, " source ", source);
            FloodFrom(network, source);
            EXPECT_BETWEEN(SendersOf<Request>(network).size(), 2, 25);
            for (uint32_t node = 0; node < 35; ++node)
            {
                EXPECT(node == source || RouteOf(network, node, source).valid);
            }
        }
    }
}

RELAY_TEST(g_pruningSuite, EveryVariantFindsARouteThatExists)
{
    uint64_t seed = 0;
    for (const char* selector : {"", "dp", "pdp", "tdp", "apdp", "apdp", "apdp", "mpr"})
    {
        ++seed;
        TestNetwork network(ConnectedGraph(25, 7, seed),
                            AodvWith(selector, {{"DestinationOnly", "true"}}),
                            seed);
        TestNetwork::Run(5);
        for (uint32_t node = 0; node < 25; ++node)
        {
            network.Send((node + 7) % 25, TestNetwork::AddressOf(node));
        }
        TestNetwork::Run(12);
        for (uint32_t node = 0; node < 25; ++node)
        {
            Context(selector, " seed ", seed, " to ", node);
            EXPECT_EQ(network.Received(node), 1);
        }
    }
}

RELAY_TEST(g_pruningSuite, TheLastRetryFloodsPastASelectorThatNamesNobody)
{
    struct Nobody : Selector
    {
        NodeList Select(const Neighborhood& /*view*/) const override
        {
            return {};
        }
    };

    RelayAodvHelper aodv;
    aodv.SetForwarderSelector(CreateObject<Nobody>());
    TestNetwork network(Chain(4), aodv);
    TestNetwork::Run(5);
    EXPECT(!network.Delivers(0, 3, 10));
    TestNetwork::Run(1);
    EXPECT_EQ(network.Received(3), 1);
}

RELAY_TEST(g_pruningSuite, WithoutNeighbourKnowledgeAllRelay)
{
    TestNetwork network(LouWu(), AodvWith("apdp", {{"TtlStart", "35"}}));
    FloodFrom(network, 6);
    EXPECT_EQ(SendersOf<Request>(network).size(), 12);
}

RELAY_TEST(g_pruningSuite, TheLaterCopyRuleAddsRelays)
{
    std::map<std::string, std::size_t> relays;
    for (const char* later : {"false", "true"})
    {
        TestNetwork network(ConnectedGraph(50, 15, 1),
                            AodvWith("dp", {{"TtlStart", "35"}, {"LaterCopyRule", later}}));
        TestNetwork::Run(5);
        FloodFrom(network, 0);
        const NodeList senders = SendersOf<Request>(network);
        relays[later] = senders.size();
        EXPECT_EQ(NodeSet(senders).Count(), senders.size());
    }
    EXPECT(relays["true"] > relays["false"]);
}

RELAY_TEST(g_pruningSuite, RoutesCrossAMixWithNs3sNodes)
{
    const RelayAodvHelper plain;
    const RelayAodvHelper pruning = AodvWith("apdp");
    const AodvHelper theirs;
    const std::vector<const Ipv4RoutingHelper*> kinds{&pruning, &pruning, &theirs, &plain};
    for (uint64_t seed = 1; seed <= 3; ++seed)
    {
        TestNetwork network(
            seed == 1 ? Chain(16) : ConnectedGraph(16, 5, seed),
            [&](uint32_t node) -> const Ipv4RoutingHelper& { return *kinds[node % 4]; },
            seed);
        TestNetwork::Run(5);
        for (uint32_t from = 0; from < 6; ++from)
        {
            Context("seed ", seed, " from ", from);
            EXPECT(network.Delivers(from, 15 - from, 6));
        }
    }
}

RELAY_TEST(g_pruningSuite, ListsBeyondOneExtensionStayWhole)
{
    // A hub with 270 legs of two nodes: every neighbour must be announced, and every one named.
    constexpr uint32_t LEGS = 270;
    Graph spider(1 + 2 * LEGS);
    for (uint32_t leg = 1; leg <= LEGS; ++leg)
    {
        spider.AddLink(0, leg);
        spider.AddLink(leg, LEGS + leg);
    }
    TestNetwork network(spider, AodvWith("pdp", {{"TtlStart", "35"}}));
    TestNetwork::Run(4);
    EXPECT_EQ(network.Aodv(0)->GetSymmetricNeighbors().size(), LEGS);
    FloodFrom(network, 0);
    EXPECT_EQ(RecordedAodv<Request>(network).at(0).second.pruning.value().list.relays.size(), LEGS);
    EXPECT_EQ(SendersOf<Request>(network).size(), 1 + LEGS);
}

RELAY_TEST(g_pruningSuite, HellosCarryLittleAndExtraLinksForApdpOnly)
{
    const Graph graph = ConnectedGraph(20, 14, 1);
    const auto plain = static_cast<double>(HelloBytes(graph, ""));
    const auto pdp = static_cast<double>(HelloBytes(graph, "pdp"));
    EXPECT_BETWEEN(pdp / plain, 1.05, 1.5);
    EXPECT_EQ(HelloBytes(graph, "dp"), pdp);
    EXPECT_BETWEEN(HelloBytes(graph, "apdp") / pdp, 1.1, 2);
}

RELAY_TEST(g_pruningSuite, LostHellosAreMadeGood)
{
    const auto flood = [](double loss) {
        TestNetwork network(LouWu(), AodvWith("pdp", {{"TtlStart", "35"}, {"MaxJitter", "0s"}}));
        network.SetLoss(loss);
        TestNetwork::Run(20);
        network.SetLoss(0);
        TestNetwork::Run(12);
        FloodFrom(network, 6);
        return SendersOf<Request>(network);
    };
    EXPECT_EQ(flood(0.6), flood(0));
}

RELAY_TEST(g_pruningSuite, ARequestFollowsTheExpiredRouteAndFallsBack)
{
    for (const bool moved : {false, true})
    {
        TestNetwork network(GraphOf(6, {{0, 1}, {1, 2}, {2, 3}, {0, 4}, {4, 5}}),
                            AodvWith("", {{"UnicastRequests", "true"}}));
        EXPECT(network.Delivers(0, 3, 14));
        EXPECT(!RouteOf(network, 0, 3).valid);
        network.SetLink(2, 3, !moved);
        network.SetLink(5, 3, moved);
        TestNetwork::Run(3);
        network.Record();
        EXPECT(network.Delivers(0, 3, 2));
        EXPECT_EQ(RecordedAodv<Request>(network).at(0).first.ip.GetDestination(),
                  TestNetwork::AddressOf(1));
        EXPECT_EQ(NodeSet(SendersOf<Request>(network)).Contains(4), moved);
    }
}

} // namespace

} // namespace testing
} // namespace relay
} // namespace ns3
