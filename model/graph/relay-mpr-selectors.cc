// SPDX-License-Identifier: GPL-2.0-only

#include "relay-mpr-selectors.h"

#include "relay-cover.h"
#include "relay-type-id.h"

#include "ns3/boolean.h"
#include "ns3/uinteger.h"

namespace ns3::relay
{

namespace
{

/// Ties go to the higher D(y) of RFC 3626: the two-hop nodes reached, covered or not.
std::vector<Cover::Candidate>
RankedByDegree(const Neighborhood& view)
{
    auto candidates = Cover::CandidatesOf(view, view.Neighbors());
    for (auto& candidate : candidates)
    {
        candidate.tieBreak = candidate.covers->CountCommon(view.TwoHop());
    }
    return candidates;
}

/// \return the two-hop nodes that \p nodes cover fewer than \p times times
NodeSet
PoorlyCovered(const Neighborhood& view, const NodeList& nodes, uint32_t times)
{
    Cover cover(view.TwoHop(), times);
    cover.TakeAll(view, nodes);
    return cover.Uncovered();
}

/// Drops, in the order given, each of \p droppable that the rest of \p chosen make needless.
NodeList
DropRedundant(const Neighborhood& view, NodeList chosen, const NodeList& droppable, uint32_t times)
{
    for (uint32_t member : droppable)
    {
        NodeList rest = chosen;
        rest.erase(std::find(rest.begin(), rest.end(), member));
        if (!view.NeighborsOf(member).Intersects(PoorlyCovered(view, rest, times)))
        {
            chosen = rest;
        }
    }
    return chosen;
}

} // namespace

RELAY_PLAIN_TYPE_ID(AllSelector, Selector);
RELAY_PLAIN_TYPE_ID(GreedyMprSelector, Selector);
RELAY_PLAIN_TYPE_ID(PrunedMprSelector, Selector);
RELAY_PLAIN_TYPE_ID(MinIdMprSelector, Selector);
NS_OBJECT_ENSURE_REGISTERED(MprSelector);

NodeList
AllSelector::Select(const Neighborhood& view) const
{
    return view.Neighbors();
}

TypeId
MprSelector::GetTypeId()
{
    static TypeId tid =
        MakeTypeId<MprSelector, Selector>("MprSelector")
            .AddAttribute("Coverage",
                          "MPR_COVERAGE: how many MPRs should reach each two-hop node.",
                          UintegerValue(1),
                          MakeUintegerAccessor(&MprSelector::m_coverage),
                          MakeUintegerChecker<uint32_t>(1, 255))
            .AddAttribute(
                "DropRedundant",
                "Apply the optional last step, which drops MPRs that the rest make needless.",
                BooleanValue(false),
                MakeBooleanAccessor(&MprSelector::m_dropRedundant),
                MakeBooleanChecker());
    return tid;
}

NodeList
MprSelector::Select(const Neighborhood& view) const
{
    // A node with no more coverers than it wants needs all of them.
    const NodeSet needy = PoorlyCovered(view, view.Neighbors(), m_coverage + 1);
    Cover cover(view.TwoHop(), m_coverage);
    auto candidates = RankedByDegree(view);
    for (auto& candidate : candidates)
    {
        candidate.priority = view.Willingness(candidate.node);
        if (candidate.priority == WILL_ALWAYS || candidate.covers->Intersects(needy))
        {
            cover.Take(candidate.node, *candidate.covers);
        }
    }
    cover.Complete(candidates);
    if (!m_dropRedundant)
    {
        return cover.Chosen();
    }

    NodeList droppable;
    for (uint8_t willingness = WILL_NEVER; willingness < WILL_ALWAYS; ++willingness)
    {
        for (uint32_t member : NodeSet(cover.Chosen()).ToList())
        {
            if (view.Willingness(member) == willingness)
            {
                droppable.push_back(member);
            }
        }
    }
    return DropRedundant(view, cover.Chosen(), droppable, m_coverage);
}

NodeList
GreedyMprSelector::Select(const Neighborhood& view) const
{
    Cover cover(view.TwoHop());
    cover.TakeAll(view, view.ForcedNeighbors());
    while (!cover.Uncovered().IsEmpty())
    {
        cover.TakeAll(view, {view.BestCoverer(cover.Uncovered())});
    }
    return cover.Chosen();
}

NodeList
PrunedMprSelector::Select(const Neighborhood& view) const
{
    Cover cover(view.TwoHop());
    cover.TakeAll(view, view.ForcedNeighbors());
    cover.Complete(RankedByDegree(view));
    return DropRedundant(view, cover.Chosen(), NodeSet(cover.Chosen()).ToList(), 1);
}

NodeList
MinIdMprSelector::Select(const Neighborhood& view) const
{
    return CoverInOrder(view, view.Neighbors());
}

} // namespace ns3::relay
