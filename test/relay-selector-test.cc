// SPDX-License-Identifier: GPL-2.0-only

#include "../model/graph/relay-bit-kernels.h"
#include "relay-test-graphs.h"
#include "relay-test.h"

#include "ns3/relay-module.h"
#include "ns3/uinteger.h"

#include <bitset>
#include <map>
#include <random>

namespace ns3
{
namespace relay
{
namespace testing
{

namespace
{

Suite g_selectorSuite("relay-selectors");

const std::vector<std::string> COVERING{"all",
                                        "mpr",
                                        "mpr-greedy",
                                        "mpr-pruned",
                                        "mpr-min-id",
                                        "mpr-optimal",
                                        "qos-mpr",
                                        "qolsr",
                                        "best-path",
                                        "dp",
                                        "pdp",
                                        "tdp"};

NodeList
Sorted(const NodeList& nodes)
{
    return NodeSet(nodes).ToList();
}

NodeList
Choice(const std::string& selector, const Graph& graph, uint32_t node = 0)
{
    return Sorted(SelectAll(graph, *MakeSelector(selector), 1)[node]);
}

bool
CoversTwoHops(const Graph& graph, const std::vector<double>& hops, const NodeList& set)
{
    for (uint32_t node = 0; node < hops.size(); ++node)
    {
        const auto reaches = [&](uint32_t relay) {
            return graph.NeighborsOf(relay).Contains(node);
        };
        if (hops[node] == 2 && std::none_of(set.begin(), set.end(), reaches))
        {
            return false;
        }
    }
    return true;
}

std::size_t
SmallestCover(const Graph& graph, const std::vector<double>& hops, uint32_t node)
{
    const NodeList neighbors = graph.NeighborsOf(node).ToList();
    std::size_t smallest = neighbors.size();
    for (uint32_t mask = 0; mask < 1U << neighbors.size(); ++mask)
    {
        if (std::bitset<32>(mask).count() >= smallest)
        {
            continue;
        }
        NodeList set;
        for (uint32_t i = 0; i < neighbors.size(); ++i)
        {
            if ((mask >> i & 1) != 0)
            {
                set.push_back(neighbors[i]);
            }
        }
        smallest = CoversTwoHops(graph, hops, set) ? set.size() : smallest;
    }
    return smallest;
}

/// The greedy rule as it is defined: forced neighbours first, then a full recount at every step.
NodeList
PlainGreedy(const Graph& graph, const std::vector<double>& hops, uint32_t self)
{
    const NodeList neighbors = graph.NeighborsOf(self).ToList();
    std::map<uint32_t, NodeList> coverers; // of each two-hop node that is still uncovered
    for (uint32_t neighbor : neighbors)
    {
        for (uint32_t node : graph.NeighborsOf(neighbor).ToList())
        {
            if (hops[node] == 2)
            {
                coverers[node].push_back(neighbor);
            }
        }
    }
    NodeList chosen;
    while (!coverers.empty())
    {
        std::vector<std::size_t> gains(graph.GetSize());
        for (const auto& [node, relays] : coverers)
        {
            for (uint32_t relay : relays)
            {
                gains[relay] += relays.size() == 1 ? graph.GetSize() : 1;
            }
        }
        chosen.push_back(std::max_element(gains.begin(), gains.end()) - gains.begin());
        for (uint32_t node : graph.NeighborsOf(chosen.back()).ToList())
        {
            coverers.erase(node);
        }
    }
    return Sorted(chosen);
}

double
MeanSize(const std::string& selector, const Graph& graph)
{
    double total = 0;
    for (const NodeList& set : SelectAll(graph, *MakeSelector(selector)))
    {
        total += static_cast<double>(set.size());
    }
    return total / graph.GetSize();
}

RELAY_TEST(g_selectorSuite, EverySelectorCoversTheTwoHopNodes)
{
    for (uint64_t seed = 1; seed <= 9; ++seed)
    {
        Graph graph = MakeUnitDiskGraph(50,
                                        2.0 * static_cast<double>(seed),
                                        seed,
                                        static_cast<Shape>(seed % 3));
        DrawLinkValues(graph, static_cast<PathKind>(seed % 2), seed, 5);
        const Matrix hops = HopCounts(graph);
        for (const std::string& name : COVERING)
        {
            Context(name, " seed ", seed);
            const auto sets = SelectAll(graph, *MakeSelector(name));
            for (uint32_t node = 0; node < graph.GetSize(); ++node)
            {
                EXPECT(CoversTwoHops(graph, hops[node], sets[node]));
            }
        }
    }
}

RELAY_TEST(g_selectorSuite, OptimalEqualsBruteForceAndBoundsGreedy)
{
    uint32_t greedyWasWorse = 0;
    for (uint64_t seed = 1; seed <= 12; ++seed)
    {
        // Links at random: on unit disks greedy is nearly always optimal, which would prove little.
        std::mt19937 random(seed);
        Graph graph(30);
        for (uint32_t link = 0; link < 100; ++link)
        {
            const uint32_t a = random() % 30;
            graph.AddLink(a, (a + 1 + random() % 29) % 30);
        }
        const Matrix hops = HopCounts(graph);
        for (uint32_t node = 0; node < graph.GetSize(); ++node)
        {
            Context("seed ", seed, " node ", node);
            const Neighborhood view(graph, node);
            const std::size_t smallest = SmallestCover(graph, hops[node], node);
            EXPECT_EQ(MakeSelector("mpr-optimal")->Select(view).size(), smallest);
            uint32_t widest = 0;
            for (uint32_t neighbor : view.Neighbors())
            {
                widest = std::max(widest, view.Covers(neighbor).Count());
            }
            double harmonic = 0;
            for (uint32_t i = 1; i <= widest; ++i)
            {
                harmonic += 1.0 / i;
            }
            const std::size_t greedy = MakeSelector("mpr-greedy")->Select(view).size();
            EXPECT_BETWEEN(greedy, smallest, harmonic * smallest);
            greedyWasWorse += greedy > smallest ? 1 : 0;
        }
    }
    EXPECT(greedyWasWorse > 0);
}

RELAY_TEST(g_selectorSuite, TheBestCovererIsTheFirstThatCoversMost)
{
    Graph graph = MakeUnitDiskGraph(300, 90, 4);
    for (uint32_t node = 0; node < graph.GetSize(); node += 5)
    {
        graph.SetWillingness(node, WILL_NEVER);
    }
    const Neighborhood view(graph, 1);
    EXPECT(view.TwoHop().Count() > 64);
    NodeSet targets;
    for (uint32_t added = 0; added < graph.GetSize(); ++added)
    {
        targets.Add(added);
        uint32_t best = Neighborhood::NO_NODE;
        uint32_t most = 0;
        NodeList covering;
        for (uint32_t neighbor : view.Neighbors())
        {
            const uint32_t covered = view.Covers(neighbor).CountCommon(targets);
            best = covered > most ? neighbor : best;
            most = std::max(most, covered);
            covering.insert(covering.end(), covered > 0 ? 1 : 0, neighbor);
        }
        Context("targets up to ", added);
        EXPECT_EQ(view.BestCoverer(targets), best);
        EXPECT_EQ(view.NeighborsCovering(targets), covering);
    }
}

RELAY_TEST(g_selectorSuite, GreedyShortcutsChangeNoSet)
{
    for (uint64_t seed = 1; seed <= 6; ++seed)
    {
        const Graph graph = MakeUnitDiskGraph(150,
                                              10.0 * static_cast<double>(seed),
                                              seed,
                                              static_cast<Shape>(seed % 3));
        const Matrix hops = HopCounts(graph);
        const auto sets = SelectAll(graph, *MakeSelector("mpr-greedy"));
        for (uint32_t node = 0; node < graph.GetSize(); ++node)
        {
            Context("seed ", seed, " node ", node);
            EXPECT_EQ(Sorted(sets[node]), PlainGreedy(graph, hops[node], node));
        }
    }
}

RELAY_TEST(g_selectorSuite, PrunedKeepsNoNeedlessMember)
{
    const Graph graph = MakeUnitDiskGraph(100, 25, 1);
    const Matrix hops = HopCounts(graph);
    const auto sets = SelectAll(graph, *MakeSelector("mpr-pruned"));
    for (uint32_t node = 0; node < graph.GetSize(); ++node)
    {
        for (uint32_t member : sets[node])
        {
            EXPECT(!CoversTwoHops(graph,
                                  hops[node],
                                  (NodeSet(sets[node]) - NodeSet({member})).ToList()));
        }
    }
}

RELAY_TEST(g_selectorSuite, RfcOrderIsWillingnessThenReachThenDegree)
{
    // 1 is forced by 4 and covers 5 too. Both 2 and 3 cover 6, and 3 has the higher degree.
    Graph graph = GraphOf(7, {{0, 1}, {0, 2}, {0, 3}, {1, 4}, {1, 5}, {2, 6}, {3, 6}, {3, 5}});
    EXPECT_EQ(Choice("mpr", graph), {1, 3});
    EXPECT_EQ(Choice("mpr-greedy", graph), {1, 2});
    graph.SetWillingness(2, 6);
    EXPECT_EQ(Choice("mpr", graph), {1, 2});
    graph.SetWillingness(3, WILL_ALWAYS);
    EXPECT_EQ(Choice("mpr", graph), {1, 3});
    graph.SetWillingness(1, WILL_NEVER);
    EXPECT_EQ(Choice("mpr", graph), {3});
}

RELAY_TEST(g_selectorSuite, CoverageOfTwoTakesASecondRelay)
{
    const Graph graph = GraphOf(6, {{0, 1}, {0, 2}, {0, 3}, {1, 4}, {2, 4}, {3, 4}, {3, 5}});
    const auto selector = MakeSelector("mpr");
    EXPECT_EQ(selector->Select(Neighborhood(graph, 0)), {3});
    selector->SetAttribute("Coverage", UintegerValue(2));
    EXPECT_EQ(Sorted(selector->Select(Neighborhood(graph, 0))), {1, 3});
}

RELAY_TEST(g_selectorSuite, QosSelectorsDifferAsDefined)
{
    // 1 has the best link but a poor one onward. 2 is forced by 5. 3 gives the widest path to 4.
    Graph graph(6, PathKind::WIDEST);
    for (const auto& [a, b, width] :
         {std::tuple{0, 1, 9}, {0, 2, 1}, {0, 3, 5}, {1, 4, 2}, {2, 4, 9}, {3, 4, 5}, {2, 5, 9}})
    {
        graph.AddLink(a, b, width);
    }
    EXPECT_EQ(Choice("qos-mpr", graph), {1, 2});
    EXPECT_EQ(Choice("qolsr", graph), {2});
    EXPECT_EQ(Choice("best-path", graph), {2, 3});
    for (uint32_t node = 0; node < graph.GetSize(); ++node)
    {
        graph.SetNodeValue(node, node == 2 ? 1 : 0.5);
    }
    EXPECT_EQ(Choice("qos-mpr", graph), {2});
}

RELAY_TEST(g_selectorSuite, ReductionKeepsBestPathValues)
{
    for (uint64_t seed = 1; seed <= 12; ++seed)
    {
        Context("seed ", seed);
        Graph graph = MakeUnitDiskGraph(45, 12, seed);
        DrawLinkValues(graph, static_cast<PathKind>(seed % 2), seed, seed <= 6 ? 3 : 100);
        const auto qans = MakeSelector("qans");
        const auto kept = KeptLinksOfAll(graph, *qans);
        Graph reduced(graph.GetSize(), graph.GetPathKind());
        for (uint32_t a = 0; a < graph.GetSize(); ++a)
        {
            for (uint32_t b : kept[a].ToList())
            {
                EXPECT(kept[b].Contains(a));
                reduced.AddLink(a, b, graph.LinkValue(a, b));
            }
        }
        EXPECT(reduced.MeanDegree() < graph.MeanDegree());
        EXPECT(BestValues(reduced) == BestValues(graph));
        const PathQuality paths = RatePaths(graph, SelectAll(graph, *qans));
        EXPECT_EQ(paths.optimalPairs, paths.connectedPairs);
    }
}

// The expected sizes come from a separate implementation, on other graphs of the same kind.
RELAY_TEST(g_selectorSuite, SetSizesAreNearTheReference)
{
    Graph graph = MakeUnitDiskGraph(600, 20, 1, Shape::TORUS);
    DrawNodeValues(graph, 1);
    for (const auto& [name, size] : {std::pair{"mpr-greedy", 6.04},
                                     {"mpr-optimal", 6.01},
                                     {"mpr-min-id", 9.9},
                                     {"qos-mpr", 10.0}})
    {
        Context(name);
        EXPECT_BETWEEN(MeanSize(name, graph), 0.94 * size, 1.06 * size);
    }
    EXPECT_BETWEEN(ForcedShare(graph, SelectAll(graph, *MakeSelector("mpr-greedy"))), 0.73, 0.81);
}

RELAY_TEST(g_selectorSuite, OddGraphsWork)
{
    Graph hub(303); // 301 hangs off a spoke, and 302 is alone
    for (uint32_t spoke = 1; spoke <= 300; ++spoke)
    {
        hub.AddLink(0, spoke);
    }
    hub.AddLink(300, 301);
    for (const CatalogEntry& entry : ListSelectors())
    {
        Context(entry.name);
        EXPECT_EQ(Choice(entry.name, Graph(1)), {});
        const auto sets = SelectAll(hub, *MakeSelector(entry.name));
        EXPECT_EQ(sets[0].size(), entry.name == "all" ? 300 : 1);
        EXPECT_EQ(sets[7], {0});
        EXPECT_EQ(sets[302], {});
        EXPECT_EQ(IdealChannel(hub, MakeSelector(entry.name)).Flood(7).reached.size(), 302);
    }
}

RELAY_TEST(g_selectorSuite, ThreadsChangeNothing)
{
    Graph graph = MakeUnitDiskGraph(400, 15, 3);
    DrawLinkValues(graph, PathKind::WIDEST, 3);
    for (const char* name : {"mpr-greedy", "qans"})
    {
        EXPECT(SelectAll(graph, *MakeSelector(name), 1) ==
               SelectAll(graph, *MakeSelector(name), 5));
    }
}

RELAY_TEST(g_selectorSuite, VectorKernelsEqualThePortableOnes)
{
    std::mt19937_64 random(1);
    for (std::size_t size = 0; size < 70; ++size)
    {
        std::vector<uint64_t> a(size);
        std::vector<uint64_t> b(size);
        std::vector<uint64_t> either(size);
        std::vector<uint64_t> both(size);
        uint32_t common = 0;
        for (std::size_t i = 0; i < size; ++i)
        {
            a[i] = random();
            b[i] = size % 5 == 0 ? a[i] = UINT64_MAX : random();
            either[i] = a[i] | b[i];
            both[i] = a[i] & b[i];
            common += std::bitset<64>(both[i]).count();
        }
        for (const BitKernels& kernels : SupportedBitKernels())
        {
            Context(kernels.name, " on ", size, " words");
            EXPECT_EQ(kernels.countCommon(a.data(), b.data(), size), common);
            std::vector<uint64_t> once = a;
            std::vector<uint64_t> twice(size);
            kernels.merge(once.data(), twice.data(), b.data(), size);
            EXPECT(once == either && twice == both);
        }
    }
}

RELAY_TEST(g_selectorSuite, MistakesAreRefused)
{
    struct Stranger : Selector
    {
        NodeList Select(const Neighborhood& view) const override
        {
            return view.TwoHop().ToList();
        }
    };

    const Graph chain = Chain(4);
    EXPECT_ERROR(Neighborhood(chain, 0).NeighborsOf(2), "node 2");
    EXPECT_ERROR(SelectAll(chain, *CreateObject<Stranger>()), "node 2");
    EXPECT_ERROR(MakeSelector("qnas"), "qans");
    const auto optimal = MakeSelector("mpr-optimal");
    optimal->SetAttribute("WorkLimit", UintegerValue(1));
    EXPECT_ERROR(SelectAll(MakeUnitDiskGraph(200, 40, 1), *optimal, 2), "WorkLimit");
}

RELAY_TEST(g_selectorSuite, SharingWorkAmongCloseNodesChangesNoSet)
{
    Graph graph = MakeUnitDiskGraph(400, 90, 5);
    for (uint32_t node = 0; node < 400; node += 7)
    {
        graph.SetWillingness(node, WILL_NEVER);
    }
    const Ptr<Selector> greedy = MakeSelector("mpr-greedy");
    const auto sets = SelectAll(graph, *greedy);
    for (uint32_t node = 0; node < 400; ++node)
    {
        EXPECT_EQ(sets[node], greedy->Select(Neighborhood(graph, node)));
    }
}

} // namespace

} // namespace testing
} // namespace relay
} // namespace ns3
