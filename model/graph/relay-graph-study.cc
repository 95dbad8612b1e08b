// SPDX-License-Identifier: GPL-2.0-only

#include "relay-graph-study.h"

#include "relay-draws.h"
#include "relay-path-search.h"
#include "relay-view-groups.h"

#include <atomic>
#include <cmath>
#include <future>
#include <thread>

namespace ns3::relay
{

namespace
{

/// Calls \p work with the view of each node.
void
ForEachView(const Graph& graph,
            const Selector& selector,
            uint32_t threads,
            const Neighborhood::Extras& given,
            const ViewVisitor& work)
{
    if (threads == 0)
    {
        threads = std::thread::hardware_concurrency();
    }
    // Python holds its interpreter lock while it waits for us, so other threads could not call it.
    if (selector.GetInstanceTypeId() == Object::GetTypeId())
    {
        threads = 1;
    }

    const std::vector<NodeList> groups = GroupsOfCloseNodes(graph);
    std::atomic<uint32_t> next{0};
    const auto drain = [&]() {
        try
        {
            for (uint32_t i = next++; i < groups.size(); i = next++)
            {
                VisitViews(graph, groups[i], given, work);
            }
        }
        catch (...)
        {
            next = graph.GetSize();
            throw;
        }
    };
    std::vector<std::future<void>> helpers;
    for (uint32_t i = 1; i < std::min(threads, graph.GetSize()); ++i)
    {
        helpers.push_back(std::async(std::launch::async, drain));
    }
    drain();
    for (auto& helper : helpers)
    {
        helper.get();
    }
}

ArcTable
ArcsOf(const Graph& graph, const std::vector<NodeSet>* only = nullptr)
{
    ArcTable arcs(graph.GetSize());
    for (uint32_t from = 0; from < graph.GetSize(); ++from)
    {
        for (uint32_t to : (only ? only->at(from) : graph.NeighborsOf(from)).ToList())
        {
            arcs[from].push_back({to, static_cast<float>(graph.LinkValue(from, to))});
        }
    }
    return arcs;
}

std::vector<PathSearch::Opening>
OpeningsOf(PathKind kind, const ArcTable& links, uint32_t self)
{
    std::vector<PathSearch::Opening> openings;
    for (const Arc& first : links[self])
    {
        openings.push_back({first.to, {first.value, 1, first.to}});
        for (const Arc& second : links[first.to])
        {
            openings.push_back({second.to, {Extend(kind, first.value, second.value), 2, first.to}});
        }
    }
    return openings;
}

} // namespace

std::vector<NodeSet>
KeptLinksOfAll(const Graph& graph, const Selector& selector, uint32_t threads)
{
    std::vector<NodeSet> kept(graph.GetSize());
    ForEachView(graph, selector, threads, {}, [&](const Neighborhood& view) {
        kept[view.Self()] = NodeSet(selector.KeptLinks(view)) & graph.NeighborsOf(view.Self());
    });
    return kept;
}

std::vector<NodeList>
SelectAll(const Graph& graph, const Selector& selector, uint32_t threads)
{
    Neighborhood::Extras extras;
    extras.twoHopLinks = (selector.Needs() & Selector::TWO_HOP_LINKS) != 0;
    std::vector<NodeSet> kept;
    if ((selector.Needs() & Selector::KEPT_LINKS) != 0)
    {
        kept = KeptLinksOfAll(graph, selector, threads);
        extras.keptLinks = &kept;
    }
    std::vector<NodeList> sets(graph.GetSize());
    ForEachView(graph, selector, threads, extras, [&](const Neighborhood& view) {
        sets[view.Self()] = selector.SelectChecked(view);
    });
    return sets;
}

std::vector<NodeSet>
InvertSets(const std::vector<NodeList>& sets)
{
    std::vector<NodeSet> chosenBy(sets.size());
    for (uint32_t node = 0; node < sets.size(); ++node)
    {
        for (uint32_t member : sets[node])
        {
            chosenBy.at(member).Add(node);
        }
    }
    return chosenBy;
}

double
ForcedShare(const Graph& graph, const std::vector<NodeList>& sets)
{
    double forced = 0;
    double members = 0;
    for (uint32_t node = 0; node < graph.GetSize(); ++node)
    {
        forced += NodeSet(Neighborhood(graph, node).ForcedNeighbors())
                      .CountCommon(NodeSet(sets.at(node)));
        members += sets[node].size();
    }
    return members > 0 ? forced / members : NAN;
}

NodeList
RelaysUnderRule(const Graph& graph, const FloodRule& rule, uint64_t seed)
{
    const Ptr<Selector> selector = rule.GetSelector();
    const auto chosenBy =
        selector ? InvertSets(SelectAll(graph, *selector)) : std::vector<NodeSet>(graph.GetSize());
    Draws draws(seed);
    NodeList relays;
    for (uint32_t node = 0; node < graph.GetSize(); ++node)
    {
        if (rule.Relays(Neighborhood(graph, node), chosenBy[node], draws.Uniform()))
        {
            relays.push_back(node);
        }
    }
    return relays;
}

NodeList
GreedyConnectedDominatingSet(const Graph& graph)
{
    NodeSet undominated;
    for (uint32_t node = 0; node < graph.GetSize(); ++node)
    {
        undominated.Add(node);
    }
    NodeSet frontier;
    NodeList members;
    const auto gain = [&](uint32_t node) {
        return graph.NeighborsOf(node).CountCommon(undominated);
    };
    const auto bestOf = [&](const NodeList& nodes) {
        return *std::max_element(nodes.begin(), nodes.end(), [&](uint32_t a, uint32_t b) {
            return gain(a) < gain(b);
        });
    };
    while (!undominated.IsEmpty())
    {
        for (uint32_t node : frontier.ToList())
        {
            if (!graph.NeighborsOf(node).Intersects(undominated))
            {
                frontier.Remove(node);
            }
        }
        // An empty frontier means that a component is done, and the next one starts.
        const uint32_t member = bestOf((frontier.IsEmpty() ? undominated : frontier).ToList());
        members.push_back(member);
        undominated.Remove(member);
        frontier |= graph.NeighborsOf(member) & undominated;
        undominated -= graph.NeighborsOf(member);
    }
    return members;
}

PathQuality
RatePaths(const Graph& graph, const std::vector<NodeList>& sets)
{
    const PathKind kind = graph.GetPathKind();
    const auto chosenBy = InvertSets(sets);
    const ArcTable advertised = ArcsOf(graph, &chosenBy);
    const ArcTable links = ArcsOf(graph);
    ArcTable unitLinks = links;
    for (auto& row : unitLinks)
    {
        for (Arc& arc : row)
        {
            arc.value = 1;
        }
    }

    PathQuality quality;
    for (uint32_t self = 0; self < graph.GetSize(); ++self)
    {
        PathSearch known(kind, self, OpeningsOf(kind, links, self), advertised);
        PathSearch best(kind, self, OpeningsOf(kind, links, self), links);
        PathSearch shortest(PathKind::ADDITIVE,
                            self,
                            OpeningsOf(PathKind::ADDITIVE, unitLinks, self),
                            unitLinks);
        for (uint32_t node = 0; node < graph.GetSize(); ++node)
        {
            const auto fewest = shortest.To(node);
            const auto path = known.To(node);
            quality.connectedPairs += fewest ? 1 : 0;
            if (path)
            {
                ++quality.knownPairs;
                quality.optimalPairs += path->value == best.ValueOf(node) ? 1 : 0;
                quality.meanValue += path->value;
                quality.meanHops += path->hops;
                quality.meanStretch += static_cast<double>(path->hops) / fewest->hops;
            }
        }
    }
    for (double* mean : {&quality.meanValue, &quality.meanHops, &quality.meanStretch})
    {
        *mean = quality.knownPairs > 0 ? *mean / quality.knownPairs : NAN;
    }
    return quality;
}

} // namespace ns3::relay
