// SPDX-License-Identifier: GPL-2.0-only

#include "relay-generators.h"

#include "relay-draws.h"

#include <cmath>
#include <stdexcept>

namespace ns3::relay
{

namespace
{

enum Purpose : uint32_t
{
    PLACEMENT = 1,
    LINK_VALUES,
    NODE_VALUES,
};

/// Distances wrap around at \p period, which is infinite unless the graph is a torus.
void
LinkWithin(Graph& graph, double radius, double period)
{
    const auto& at = graph.GetPositions();
    const auto apart = [period](double a, double b) {
        return std::min(std::abs(a - b), period - std::abs(a - b));
    };
    NodeList near(at.size());
    for (uint32_t a = 0; a < at.size(); ++a)
    {
        // Collected without a branch, which dense graphs would mispredict millions of times.
        uint32_t count = 0;
        for (uint32_t b = a + 1; b < at.size(); ++b)
        {
            const double dx = apart(at[a].x, at[b].x);
            const double dy = apart(at[a].y, at[b].y);
            near[count] = b;
            count += dx * dx + dy * dy <= radius * radius ? 1 : 0;
        }
        while (count > 0)
        {
            graph.AddLink(a, near[--count]);
        }
    }
}

} // namespace

Graph
MakeUnitDiskGraph(uint32_t nodes, double degree, uint64_t seed, Shape shape)
{
    if (!std::isfinite(degree) || degree <= 0)
    {
        throw std::invalid_argument("degree must be above 0");
    }
    Graph graph(nodes);
    const double side =
        shape == Shape::LINE ? 2 * nodes / degree : std::sqrt(nodes * M_PI / degree);
    Draws draws(seed, PLACEMENT);
    std::vector<Graph::Position> positions(nodes);
    for (auto& position : positions)
    {
        position.x = side * draws.Uniform();
        position.y = shape == Shape::LINE ? 0 : side * draws.Uniform();
    }
    graph.SetPositions(positions);
    LinkWithin(graph, 1, shape == Shape::TORUS ? side : INFINITY);
    return graph;
}

Graph
MakeGridGraph(uint32_t side, double radius)
{
    if (!(radius > 0) || uint64_t{side} * side > Graph::MAX_NODES)
    {
        throw std::invalid_argument("a grid needs a radius above 0 and at most " +
                                    std::to_string(Graph::MAX_NODES) + " nodes");
    }
    Graph graph(side * side);
    std::vector<Graph::Position> positions;
    for (uint32_t y = 0; y < side; ++y)
    {
        for (uint32_t x = 0; x < side; ++x)
        {
            positions.push_back({static_cast<double>(x), static_cast<double>(y)});
        }
    }
    graph.SetPositions(positions);
    LinkWithin(graph, radius, INFINITY);
    return graph;
}

void
DrawLinkValues(Graph& graph, PathKind kind, uint64_t seed, uint32_t highest)
{
    graph.SetPathKind(kind);
    Draws draws(seed, LINK_VALUES);
    for (uint32_t a = 0; a < graph.GetSize(); ++a)
    {
        for (uint32_t b : graph.NeighborsOf(a).ToList())
        {
            if (a < b)
            {
                graph.AddLink(a, b, 1 + draws.Below(highest));
            }
        }
    }
}

void
DrawNodeValues(Graph& graph, uint64_t seed)
{
    Draws draws(seed, NODE_VALUES);
    for (uint32_t node = 0; node < graph.GetSize(); ++node)
    {
        graph.SetNodeValue(node, draws.Uniform());
    }
}

} // namespace ns3::relay
