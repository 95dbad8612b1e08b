// SPDX-License-Identifier: GPL-2.0-only

#include "relay-test-graphs.h"

#include "ns3/relay-generators.h"

#include <algorithm>
#include <cmath>

namespace ns3
{
namespace relay
{
namespace testing
{

Graph
GraphOf(uint32_t nodes, const Links& links)
{
    Graph graph(nodes);
    for (const auto& [a, b] : links)
    {
        graph.AddLink(a, b);
    }
    return graph;
}

Graph
Chain(uint32_t nodes)
{
    Graph graph(nodes);
    for (uint32_t node = 1; node < nodes; ++node)
    {
        graph.AddLink(node - 1, node);
    }
    return graph;
}

Graph
Clique(uint32_t nodes)
{
    Graph graph(nodes);
    for (uint32_t a = 0; a < nodes; ++a)
    {
        for (uint32_t b = 0; b < a; ++b)
        {
            graph.AddLink(a, b);
        }
    }
    return graph;
}

Graph
LouWu()
{
    return GraphOf(13,
                   {{1, 2},
                    {1, 5},
                    {2, 3},
                    {2, 6},
                    {2, 7},
                    {3, 4},
                    {4, 7},
                    {4, 8},
                    {5, 6},
                    {5, 9},
                    {6, 7},
                    {6, 9},
                    {7, 8},
                    {7, 11},
                    {8, 12},
                    {9, 10},
                    {10, 11},
                    {11, 12}});
}

Graph
ConnectedGraph(uint32_t nodes, double degree, uint64_t seed)
{
    for (uint64_t attempt = 1000 * seed;; ++attempt)
    {
        Graph graph = MakeUnitDiskGraph(nodes, degree, attempt);
        const std::vector<double> hops = HopCounts(graph).front();
        if (std::isfinite(*std::max_element(hops.begin(), hops.end())))
        {
            return graph;
        }
    }
}

Matrix
BestValues(const Graph& graph)
{
    const bool widest = graph.GetPathKind() == PathKind::WIDEST;
    const uint32_t size = graph.GetSize();
    Matrix best(size, std::vector<double>(size, widest ? -1 : HUGE_VAL));
    for (uint32_t a = 0; a < size; ++a)
    {
        best[a][a] = widest ? HUGE_VAL : 0;
        for (uint32_t b : graph.NeighborsOf(a).ToList())
        {
            best[a][b] = graph.LinkValue(a, b);
        }
    }
    for (uint32_t via = 0; via < size; ++via)
    {
        for (std::vector<double>& row : best)
        {
            for (uint32_t to = 0; to < size; ++to)
            {
                row[to] = widest ? std::max(row[to], std::min(row[via], best[via][to]))
                                 : std::min(row[to], row[via] + best[via][to]);
            }
        }
    }
    return best;
}

Matrix
HopCounts(const Graph& graph)
{
    Graph plain(graph.GetSize());
    for (uint32_t a = 0; a < graph.GetSize(); ++a)
    {
        for (uint32_t b : graph.NeighborsOf(a).ToList())
        {
            plain.AddLink(a, b);
        }
    }
    return BestValues(plain);
}

} // namespace testing
} // namespace relay
} // namespace ns3
