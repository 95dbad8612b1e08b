// SPDX-License-Identifier: GPL-2.0-only

// Long and large runs. `relay-soak` has them at full size, which takes minutes.

#include "relay-test-aodv.h"
#include "relay-test-graphs.h"
#include "relay-test.h"

#include <iostream>
#include <random>

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#endif

namespace ns3
{
namespace relay
{
namespace testing
{

namespace
{

Suite g_briefSoakSuite("relay-soak-brief");
Suite g_soakSuite("relay-soak", TestSuite::Type::PERFORMANCE);

/// Nodes that fly straight at 5 m/s over a torus, with a range of 250 m and 12 neighbours.
class Swarm
{
  public:
    explicit Swarm(uint32_t nodes)
        : m_side(std::sqrt(nodes * M_PI / 12))
    {
        std::mt19937 random(1);
        const auto share = [&]() { return static_cast<double>(random() % 10000) / 10000; };
        for (uint32_t node = 0; node < nodes; ++node)
        {
            m_nodes.push_back({m_side * share(), m_side * share(), 2 * M_PI * share()});
        }
    }

    Graph At(double seconds) const
    {
        const double flown = seconds * 5 / 250;
        Graph graph(m_nodes.size());
        for (uint32_t a = 0; a < m_nodes.size(); ++a)
        {
            for (uint32_t b = 0; b < a; ++b)
            {
                const Flight& p = m_nodes[a];
                const Flight& q = m_nodes[b];
                const double x = p.x - q.x + flown * (std::cos(p.heading) - std::cos(q.heading));
                const double y = p.y - q.y + flown * (std::sin(p.heading) - std::sin(q.heading));
                if (std::hypot(std::remainder(x, m_side), std::remainder(y, m_side)) <= 1)
                {
                    graph.AddLink(a, b);
                }
            }
        }
        return graph;
    }

  private:
    struct Flight
    {
        double x;
        double y;
        double heading;
    };

    double m_side;
    std::vector<Flight> m_nodes;
};

double
PeakMemory()
{
#if __has_include(<sys/resource.h>)
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss);
#else
    return 1;
#endif
}

struct Outcome
{
    double tableGrowth;  ///< the largest tables of the second half, over those of the first
    double memoryGrowth; ///< the same for the process's memory
    double recovered;    ///< the share of packets delivered once the network is calm
};

Outcome
Soak(const Ipv4RoutingHelper& routing, uint32_t nodes, uint32_t seconds)
{
    const Swarm swarm(nodes);
    TestNetwork network(swarm.At(0), routing);
    network.SetLoss(0.2);
    std::mt19937 random(2);
    double tables[2] = {};
    double memory[2] = {};
    for (uint32_t second = 0; second < seconds; ++second)
    {
        network.SetLinks(swarm.At(second));
        if (second % 20 == 10)
        {
            network.Protocol(random() % nodes)->Restart();
        }
        network.Delivers(random() % nodes, second % nodes);
        double size = 0;
        for (uint32_t node = 0; node < nodes; ++node)
        {
            size += static_cast<double>(network.Protocol(node)->GetStateSize());
        }
        const uint32_t half = 2 * second / seconds;
        tables[half] = std::max(tables[half], size);
        memory[half] = PeakMemory();
    }
    network.SetLoss(0);
    network.SetLinks(ConnectedGraph(nodes, 12, 1));
    TestNetwork::Run(45);
    double delivered = 0;
    for (uint32_t node = 0; node < 20; ++node)
    {
        delivered += network.Delivers(node, nodes - 1 - node % 5, 3) ? 1 : 0;
    }
    return {tables[1] / tables[0], memory[1] / memory[0], delivered / 20};
}

std::vector<Outcome>
SoakBoth(uint32_t nodes, uint32_t seconds)
{
    RelayOlsrHelper olsr;
    olsr.SetAdvertisedSelector("qans");
    olsr.Set("Metric", StringValue("Etx"));
    // The smaller first, or its memory would hide in what the larger has freed.
    return {Soak(AodvWith("pdp", {{"LocalRepair", "true"}}), nodes, seconds),
            Soak(olsr, nodes, seconds)};
}

RELAY_TEST(g_briefSoakSuite, TablesStayBoundedAndDeliveryRecovers)
{
    for (const Outcome& outcome : SoakBoth(25, 160))
    {
        EXPECT_BETWEEN(outcome.tableGrowth, 0.7, 1.3);
        EXPECT_EQ(outcome.recovered, 1);
    }
}

RELAY_TEST(g_soakSuite, AHundredNodesForAnHour)
{
    for (const Outcome& outcome : SoakBoth(100, 3600))
    {
        std::cout << "second half over first: tables " << outcome.tableGrowth << ", memory "
                  << outcome.memoryGrowth << "\n";
        EXPECT_BETWEEN(outcome.tableGrowth, 0.7, 1.3);
        EXPECT_BETWEEN(outcome.memoryGrowth, 1, 1.2);
        EXPECT_EQ(outcome.recovered, 1);
    }
}

RELAY_TEST(g_soakSuite, ACliqueWithFourHundredNeighbours)
{
    Graph graph = Clique(402);
    TestNetwork network(graph, RelayOlsrHelper());
    for (uint32_t node = 1; node <= 400; ++node)
    {
        network.SetLink(node, 401, false); // all must reach it through node 0
    }
    network.Record();
    TestNetwork::Run(9);
    for (uint32_t node = 1; node <= 400; ++node)
    {
        EXPECT_EQ(network.Olsr(node)->GetSymmetricNeighbors().size(), 400);
        EXPECT_EQ(network.FollowRoutes(node, 401).value(), {0, 401});
        EXPECT_EQ(network.FollowRoutes(401, node).value(), {0, node});
    }
    for (const auto& datagram : network.Recorded())
    {
        EXPECT(datagram.ip.IsLastFragment());
    }
}

} // namespace

} // namespace testing
} // namespace relay
} // namespace ns3
