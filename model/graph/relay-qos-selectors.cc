// SPDX-License-Identifier: GPL-2.0-only

#include "relay-qos-selectors.h"

#include "relay-cover.h"
#include "relay-type-id.h"

#include <tuple>
#include <unordered_map>

namespace ns3::relay
{

namespace
{

/// Moraru's f: width, with ids to order equal links, so that each triangle loses exactly one.
std::tuple<double, uint32_t, uint32_t>
RankOfLink(const Neighborhood& view, uint32_t a, uint32_t b)
{
    return {view.LinkValue(a, b), std::min(a, b), std::max(a, b)};
}

bool
DetourReplacesLink(const Neighborhood& view, uint32_t via, uint32_t neighbor)
{
    const uint32_t self = view.Self();
    if (view.GetPathKind() == PathKind::WIDEST)
    {
        const auto direct = RankOfLink(view, self, neighbor);
        return direct < RankOfLink(view, self, via) && direct < RankOfLink(view, via, neighbor);
    }
    const double first = view.LinkValue(self, via);
    const double second = view.LinkValue(via, neighbor);
    return first > 0 && second > 0 && view.LinkValue(self, neighbor) >= first + second;
}

} // namespace

RELAY_PLAIN_TYPE_ID(QosMprSelector, Selector);
RELAY_PLAIN_TYPE_ID(QolsrSelector, Selector);
RELAY_PLAIN_TYPE_ID(BestPathSelector, Selector);
RELAY_PLAIN_TYPE_ID(QansSelector, BestPathSelector);

NodeList
QosMprSelector::Select(const Neighborhood& view) const
{
    return CoverInOrder(view, view.NeighborsByQuality());
}

int
QosMprSelector::Needs() const
{
    return VALUES;
}

NodeList
QolsrSelector::Select(const Neighborhood& view) const
{
    auto candidates = Cover::CandidatesOf(view, view.Neighbors());
    for (auto& candidate : candidates)
    {
        const double value = view.LinkValue(view.Self(), candidate.node);
        candidate.priority = view.GetPathKind() == PathKind::WIDEST ? value : -value;
    }
    Cover cover(view.TwoHop());
    cover.TakeAll(view, view.ForcedNeighbors());
    cover.Complete(candidates);
    return cover.Chosen();
}

int
QolsrSelector::Needs() const
{
    return VALUES;
}

NodeList
BestPathSelector::Select(const Neighborhood& view) const
{
    const PathKind kind = view.GetPathKind();
    const uint32_t self = view.Self();
    const NodeSet& kept = view.KeptLinksOf(self);
    const NodeList relays = (kept & NodeSet(view.Neighbors())).ToList();
    const bool reduced = (Needs() & KEPT_LINKS) != 0;

    struct TwoLinkPath
    {
        uint32_t relayIndex;
        uint32_t target;
        double value;
    };

    std::vector<TwoLinkPath> paths;
    std::unordered_map<uint32_t, double> best;
    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        const double first = view.LinkValue(self, relays[i]);
        for (uint32_t target : view.KeptLinksOf(relays[i]).ToList())
        {
            const double value = Extend(kind, first, view.LinkValue(relays[i], target));
            // Beside a link of zero delay, the reduction keeps a direct link that a detour beats.
            const bool beatsKeptLink = reduced && kept.Contains(target) &&
                                       IsBetter(kind, value, view.LinkValue(self, target));
            if (target != self && (!kept.Contains(target) || beatsKeptLink))
            {
                paths.push_back({i, target, value});
                double& record = best.emplace(target, value).first->second;
                record = IsBetter(kind, value, record) ? value : record;
            }
        }
    }

    NodeSet targets;
    std::vector<NodeSet> covers(relays.size());
    for (const auto& path : paths)
    {
        if (path.value == best[path.target])
        {
            targets.Add(path.target);
            covers[path.relayIndex].Add(path.target);
        }
    }
    std::vector<Cover::Candidate> candidates;
    for (uint32_t i = 0; i < relays.size(); ++i)
    {
        candidates.push_back({relays[i], &covers[i]});
    }
    Cover cover(targets);
    cover.Complete(candidates);
    return cover.Chosen();
}

int
BestPathSelector::Needs() const
{
    return VALUES;
}

NodeList
QansSelector::KeptLinks(const Neighborhood& view) const
{
    const NodeSet relays(view.Neighbors());
    NodeList kept;
    for (uint32_t neighbor : view.NeighborsOf(view.Self()).ToList())
    {
        const NodeList common = (view.NeighborsOf(neighbor) & relays).ToList();
        if (std::none_of(common.begin(), common.end(), [&](uint32_t via) {
                return DetourReplacesLink(view, via, neighbor);
            }))
        {
            kept.push_back(neighbor);
        }
    }
    return kept;
}

int
QansSelector::Needs() const
{
    return VALUES | KEPT_LINKS;
}

} // namespace ns3::relay
