// SPDX-License-Identifier: GPL-2.0-only

#include "relay-test-graphs.h"
#include "relay-test-network.h"
#include "relay-test.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/string.h"

#include <utility>

namespace ns3
{
namespace relay
{
namespace testing
{

namespace
{

Suite g_qosSuite("relay-olsr-qos");

void
GiveValues(const TestNetwork& network, const Graph& graph)
{
    for (uint32_t node = 0; node < graph.GetSize(); ++node)
    {
        const auto metric = CreateObject<GivenMetric>();
        metric->SetPathKind(graph.GetPathKind());
        for (uint32_t neighbor : graph.NeighborsOf(node).ToList())
        {
            metric->SetLinkValue(TestNetwork::AddressOf(neighbor), graph.LinkValue(node, neighbor));
        }
        network.Olsr(node)->SetLinkMetric(metric);
    }
}

/// \return the value of the path that packets take, or NaN if they do not arrive
double
ValueOfRoute(const TestNetwork& network, const Graph& graph, uint32_t from, uint32_t to)
{
    const auto path = network.FollowRoutes(from, to);
    const bool widest = graph.GetPathKind() == PathKind::WIDEST;
    double value = widest ? HUGE_VAL : 0;
    for (uint32_t next : path.value_or(NodeList()))
    {
        const double link = graph.LinkValue(std::exchange(from, next), next);
        value = widest ? std::min(value, link) : value + link;
    }
    return path ? value : NAN;
}

RELAY_TEST(g_qosSuite, QansRoutesAreOptimalHopByHop)
{
    RelayOlsrHelper olsr;
    olsr.SetAdvertisedSelector("qans");
    for (uint64_t seed = 1; seed <= 6; ++seed)
    {
        Graph graph = ConnectedGraph(25, 9, seed);
        DrawLinkValues(graph, static_cast<PathKind>(seed % 2), seed, seed <= 4 ? 3 : 1000);
        const TestNetwork network(graph, olsr, seed);
        GiveValues(network, graph);
        TestNetwork::Run(25);
        const Matrix best = BestValues(graph);
        const auto sets = SelectAll(graph, *MakeSelector("qans"));
        for (uint32_t from = 0; from < 25; ++from)
        {
            Context("seed ", seed, " node ", from);
            EXPECT_EQ(network.NodesWith(network.Olsr(from)->GetAdvertisedSet()),
                      NodeSet(sets[from]).ToList());
            for (uint32_t to = 0; to < 25; ++to)
            {
                EXPECT_EQ(ValueOfRoute(network, graph, from, to), best[from][to]);
            }
        }
    }
}

RELAY_TEST(g_qosSuite, AnyPairOfSelectorsGivesRoutesWithoutLoops)
{
    uint64_t seed = 0;
    for (const auto& [flooding, advertised] : {std::pair{"mpr", "qos-mpr"},
                                               {"qolsr", "qolsr"},
                                               {"qans", "mpr"},
                                               {"all", "best-path"},
                                               {"mpr-min-id", "all"},
                                               {"pdp", "dp"}})
    {
        Context(flooding, " and ", advertised);
        RelayOlsrHelper olsr;
        olsr.SetFloodingSelector(flooding);
        olsr.SetAdvertisedSelector(advertised);
        Graph graph = ConnectedGraph(20, 8, ++seed);
        DrawLinkValues(graph, PathKind::WIDEST, seed, 4);
        const TestNetwork network(graph, olsr);
        GiveValues(network, graph);
        TestNetwork::Run(25);
        for (uint32_t pair = 0; pair < 20 * 20; ++pair)
        {
            EXPECT(network.FollowRoutes(pair / 20, pair % 20));
        }
    }
}

RELAY_TEST(g_qosSuite, BothEndsUseTheWorseValue)
{
    const TestNetwork network(Chain(2), RelayOlsrHelper());
    for (uint32_t node : {0, 1})
    {
        const auto metric = CreateObject<GivenMetric>();
        metric->SetLinkValue(TestNetwork::AddressOf(1 - node), node == 0 ? 3 : 8);
        network.Olsr(node)->SetLinkMetric(metric);
    }
    TestNetwork::Run(10);
    EXPECT_EQ(network.Olsr(0)->GetLinkValue(TestNetwork::AddressOf(1)), 8);
    EXPECT_EQ(network.Olsr(1)->GetLinkValue(TestNetwork::AddressOf(0)), 8);
}

RELAY_TEST(g_qosSuite, EtxOfAnIdleLinkFollowsItsLoss)
{
    RelayOlsrHelper olsr;
    olsr.Set("Metric", StringValue("Etx"));
    TestNetwork network(Chain(2), olsr);
    TestNetwork::Run(60);
    EXPECT_EQ(network.Olsr(0)->GetLinkValue(TestNetwork::AddressOf(1)), 1);
    network.SetLoss(0.25);
    TestNetwork::Run(100);
    double sum = 0;
    int count = 0;
    for (int sample = 0; sample < 300; ++sample)
    {
        TestNetwork::Run(3);
        const double value = network.Olsr(0)->GetLinkValue(TestNetwork::AddressOf(1));
        sum += std::isnan(value) ? 0 : value;
        count += std::isnan(value) ? 0 : 1;
    }
    EXPECT_BETWEEN(sum / count * 0.75 * 0.75, 0.85, 1.2);
}

RELAY_TEST(g_qosSuite, NoiseDoesNotMoveAValueButAChangeDoes)
{
    const auto metric = CreateObject<EtxMetric>();
    for (double level : {1.0, 1.1, 1.12, 7.0, 300.0})
    {
        LinkMetric::History history;
        const double first = metric->Steady(history, level);
        for (int i = 0; i < 50; ++i)
        {
            EXPECT_EQ(metric->Steady(history, level * (i % 2 == 0 ? 1.1 : 0.9)), first);
        }
        for (int i = 0; i < 20; ++i)
        {
            metric->Steady(history, 3 * level);
        }
        EXPECT_BETWEEN(history.published / level, 2.5, 3.6);
    }
    LinkMetric::History history;
    EXPECT_ERROR(metric->Steady(history, -1), "0 or more");
}

RELAY_TEST(g_qosSuite, RoutesAvoidTheWeakBattery)
{
    RelayOlsrHelper olsr;
    olsr.SetAdvertisedSelector("qos-mpr");
    olsr.Set("Metric", StringValue("Energy"));
    for (uint32_t weak : {1, 2})
    {
        const TestNetwork network(GraphOf(4, {{0, 1}, {0, 2}, {1, 3}, {2, 3}}), olsr);
        BasicEnergySourceHelper battery;
        for (uint32_t node : {1, 2})
        {
            battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(node == weak ? 10 : 100));
            battery.Install(network.Nodes().Get(node));
        }
        TestNetwork::Run(15);
        EXPECT_EQ(network.FollowRoutes(0, 3).value(), {3 - weak, 3});
        EXPECT_EQ(network.NodesWith(network.Olsr(0)->GetAdvertisedSet()), {3 - weak});
    }
}

} // namespace

} // namespace testing
} // namespace relay
} // namespace ns3
