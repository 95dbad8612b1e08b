// SPDX-License-Identifier: GPL-2.0-only

#include "relay-cover.h"

#include <tuple>

namespace ns3::relay
{

std::vector<Cover::Candidate>
Cover::CandidatesOf(const Neighborhood& view, const NodeList& nodes)
{
    std::vector<Candidate> candidates;
    candidates.reserve(nodes.size());
    for (uint32_t node : nodes)
    {
        candidates.push_back({node, &view.NeighborsOf(node)});
    }
    return candidates;
}

Cover::Cover(const NodeSet& targets, uint32_t times)
    : m_wanting(times, targets)
{
}

void
Cover::Take(uint32_t node, const NodeSet& covers)
{
    if (m_members.Contains(node))
    {
        return;
    }
    m_members.Add(node);
    m_chosen.push_back(node);
    for (std::size_t k = 0; k < m_wanting.size(); ++k)
    {
        m_wanting[k] -= covers;
        if (k + 1 < m_wanting.size())
        {
            m_wanting[k] |= m_wanting[k + 1];
        }
    }
}

void
Cover::TakeAll(const Neighborhood& view, const NodeList& nodes)
{
    for (uint32_t node : nodes)
    {
        Take(node, view.NeighborsOf(node));
    }
}

void
Cover::Complete(const std::vector<Candidate>& candidates)
{
    struct Entry
    {
        const Candidate* candidate;
        uint32_t gain;

        bool operator<(const Entry& other) const
        {
            const Candidate& a = *candidate;
            const Candidate& b = *other.candidate;
            return std::tie(a.priority, gain, a.tieBreak, b.node) <
                   std::tie(b.priority, other.gain, b.tieBreak, a.node);
        }
    };

    std::vector<Entry> heap;
    for (const auto& candidate : candidates)
    {
        const uint32_t gain = candidate.covers->CountCommon(Uncovered());
        if (gain > 0 && !m_members.Contains(candidate.node))
        {
            heap.push_back({&candidate, gain});
        }
    }
    std::make_heap(heap.begin(), heap.end());

    // Gains only shrink, so a top entry whose gain is still right beats all the others.
    while (!heap.empty())
    {
        std::pop_heap(heap.begin(), heap.end());
        const Entry top = heap.back();
        heap.pop_back();
        const uint32_t gain = top.candidate->covers->CountCommon(Uncovered());
        if (gain == top.gain)
        {
            Take(top.candidate->node, *top.candidate->covers);
            if (Uncovered().IsEmpty())
            {
                return;
            }
        }
        else if (gain > 0)
        {
            heap.push_back({top.candidate, gain});
            std::push_heap(heap.begin(), heap.end());
        }
    }
}

const NodeSet&
Cover::Uncovered() const
{
    return m_wanting.front();
}

const NodeList&
Cover::Chosen() const
{
    return m_chosen;
}

} // namespace ns3::relay
