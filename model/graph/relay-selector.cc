// SPDX-License-Identifier: GPL-2.0-only

#include "relay-selector.h"

#include "relay-cover.h"

#include <stdexcept>

namespace ns3::relay
{

NS_OBJECT_ENSURE_REGISTERED(Selector);

TypeId
Selector::GetTypeId()
{
    static TypeId tid = TypeId("ns3::relay::Selector").SetParent<Object>().SetGroupName("Relay");
    return tid;
}

int
Selector::Needs() const
{
    return 0;
}

NodeList
Selector::KeptLinks(const Neighborhood& view) const
{
    return view.NeighborsOf(view.Self()).ToList();
}

NodeList
Selector::SelectChecked(const Neighborhood& view) const
{
    NodeList chosen = Select(view);
    NodeSet seen;
    for (uint32_t node : chosen)
    {
        if (seen.Contains(node) ||
            !std::binary_search(view.Neighbors().begin(), view.Neighbors().end(), node))
        {
            throw std::invalid_argument(
                "the selector chose node " + std::to_string(node) +
                (seen.Contains(node) ? " twice" : ", which is not in view.Neighbors()"));
        }
        seen.Add(node);
    }
    return chosen;
}

NodeList
CoverInOrder(const Neighborhood& view, const NodeList& order)
{
    Cover cover(view.TwoHop());
    for (uint32_t neighbor : order)
    {
        if (view.NeighborsOf(neighbor).Intersects(cover.Uncovered()))
        {
            cover.Take(neighbor, view.NeighborsOf(neighbor));
        }
    }
    return cover.Chosen();
}

NodeList
CoverGreedily(const Neighborhood& view, const NodeList& candidates, const NodeSet& targets)
{
    Cover cover(targets);
    cover.Complete(Cover::CandidatesOf(view, candidates));
    return cover.Chosen();
}

} // namespace ns3::relay
