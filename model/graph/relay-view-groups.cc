// SPDX-License-Identifier: GPL-2.0-only

#include "relay-view-groups.h"

#include <array>
#include <numeric>

namespace ns3::relay
{

namespace
{

/// Cuts \p nodes across their longer side, or by id if they have no positions.
std::array<NodeList, 2>
Halves(const Graph& graph, NodeList nodes)
{
    const auto middle = nodes.begin() + nodes.size() / 2;
    if (const auto& at = graph.GetPositions(); at.size() == graph.GetSize())
    {
        const auto along = [&at](double Graph::Position::*axis) {
            return [&at, axis](uint32_t a, uint32_t b) { return at[a].*axis < at[b].*axis; };
        };
        const auto extent = [&](double Graph::Position::*axis) {
            const auto [low, high] = std::minmax_element(nodes.begin(), nodes.end(), along(axis));
            return at[*high].*axis - at[*low].*axis;
        };
        const auto x = &Graph::Position::x;
        const auto y = &Graph::Position::y;
        std::nth_element(nodes.begin(), middle, nodes.end(), along(extent(x) > extent(y) ? x : y));
    }
    return {NodeList(nodes.begin(), middle), NodeList(middle, nodes.end())};
}

void
Divide(const Graph& graph, const NodeList& nodes, std::size_t most, std::vector<NodeList>& groups)
{
    if (nodes.size() <= most)
    {
        groups.push_back(nodes);
        return;
    }
    for (const NodeList& half : Halves(graph, nodes))
    {
        Divide(graph, half, most, groups);
    }
}

NodeSet
CommonNeighbors(const Graph& graph, const NodeList& group)
{
    NodeSet common = graph.NeighborsOf(group.front());
    for (std::size_t i = 1; i < group.size() && !common.IsEmpty(); ++i)
    {
        common &= graph.NeighborsOf(group[i]);
    }
    return common;
}

} // namespace

std::vector<NodeList>
GroupsOfCloseNodes(const Graph& graph)
{
    constexpr uint32_t FEWEST_GROUPS = 64;
    NodeList nodes(graph.GetSize());
    std::iota(nodes.begin(), nodes.end(), 0);
    std::vector<NodeList> groups;
    Divide(graph, nodes, 1 + graph.GetSize() / FEWEST_GROUPS, groups);
    return groups;
}

void
VisitViews(const Graph& graph,
           const NodeList& group,
           const Neighborhood::Extras& extras,
           const ViewVisitor& visit)
{
    if (group.size() <= 1)
    {
        for (uint32_t node : group)
        {
            visit(Neighborhood(graph, node, extras));
        }
        return;
    }
    auto reach = extras.shared ? *extras.shared : Neighborhood::SharedReach();
    for (uint32_t neighbor : (CommonNeighbors(graph, group) - reach.neighbors).ToList())
    {
        if (graph.Willingness(neighbor) != WILL_NEVER)
        {
            reach.neighbors.Add(neighbor);
            reach.once.Merge(graph.NeighborsOf(neighbor), reach.twice);
        }
    }
    Neighborhood::Extras narrowed = extras;
    narrowed.shared = &reach;
    for (const NodeList& half : Halves(graph, group))
    {
        VisitViews(graph, half, narrowed, visit);
    }
}

} // namespace ns3::relay
