// SPDX-License-Identifier: GPL-2.0-only

#include "relay-forwarder-selectors.h"

#include "relay-type-id.h"

namespace ns3::relay
{

RELAY_PLAIN_TYPE_ID(DpSelector, Selector);
RELAY_PLAIN_TYPE_ID(PdpSelector, DpSelector);
RELAY_PLAIN_TYPE_ID(TdpSelector, DpSelector);
RELAY_PLAIN_TYPE_ID(ApdpSelector, PdpSelector);

NodeList
DpSelector::Select(const Neighborhood& view) const
{
    NodeSet candidates(view.Neighbors());
    if (view.HasPrevious())
    {
        candidates -= view.NeighborsOf(view.Previous());
        candidates.Remove(view.Previous());
    }
    return CoverGreedily(view, candidates.ToList(), Targets(view));
}

int
DpSelector::Needs() const
{
    return PREVIOUS;
}

NodeSet
DpSelector::Targets(const Neighborhood& view) const
{
    return view.HasPrevious() ? view.TwoHop() - view.NeighborsOf(view.Previous()) : view.TwoHop();
}

NodeSet
PdpSelector::Targets(const Neighborhood& view) const
{
    NodeSet targets = DpSelector::Targets(view);
    if (view.HasPrevious())
    {
        for (uint32_t shared :
             (view.NeighborsOf(view.Previous()) & NodeSet(view.Neighbors())).ToList())
        {
            targets -= view.NeighborsOf(shared);
        }
    }
    return targets;
}

int
TdpSelector::Needs() const
{
    return PREVIOUS | PREVIOUS_TWO_HOP;
}

NodeSet
TdpSelector::Targets(const Neighborhood& view) const
{
    return DpSelector::Targets(view) - view.PreviousTwoHop();
}

int
ApdpSelector::Needs() const
{
    return PREVIOUS | TWO_HOP_LINKS;
}

// The paper leaves its set E undefined. This rule is the one that yields its Table 3.
NodeSet
ApdpSelector::Targets(const Neighborhood& view) const
{
    NodeSet targets = PdpSelector::Targets(view);
    NodeSet witnesses;
    for (uint32_t node : targets.ToList())
    {
        const NodeList adjacent = (view.TwoHopLinksOf(node) & targets).ToList();
        const auto higher = std::upper_bound(adjacent.begin(), adjacent.end(), node);
        if (higher != adjacent.end() && !witnesses.Contains(node))
        {
            targets.Remove(node);
            witnesses.Add(*higher);
        }
    }
    return targets;
}

} // namespace ns3::relay
