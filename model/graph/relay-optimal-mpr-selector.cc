// SPDX-License-Identifier: GPL-2.0-only

#include "relay-cover.h"
#include "relay-mpr-selectors.h"
#include "relay-type-id.h"

#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3::relay
{

namespace
{

/// Branch and bound for "can so many neighbours cover these nodes?".
class CoverSearch
{
  public:
    CoverSearch(const Neighborhood& view, const NodeSet& targets, uint64_t workLimit)
        : m_view(view),
          m_workLimit(workLimit)
    {
        const NodeList nodes = targets.ToList();
        m_coverers.resize(nodes.empty() ? 0 : nodes.back() + 1);
        for (uint32_t neighbor : view.Neighbors())
        {
            for (uint32_t node : (view.NeighborsOf(neighbor) & targets).ToList())
            {
                m_coverers[node].Add(neighbor);
            }
        }
    }

    bool CanCover(const NodeSet& targets, NodeSet allowed, uint32_t budget)
    {
        if (++m_work > m_workLimit)
        {
            throw std::runtime_error(
                "mpr-optimal gave up on a node with " + std::to_string(m_view.Neighbors().size()) +
                " neighbours after " + std::to_string(m_workLimit) +
                " branches; raise ns3::relay::OptimalMprSelector::WorkLimit or use mpr-pruned");
        }
        std::vector<std::pair<uint32_t, uint32_t>> hardestFirst;
        for (uint32_t node : targets.ToList())
        {
            hardestFirst.emplace_back(m_coverers[node].CountCommon(allowed), node);
        }
        if (hardestFirst.empty())
        {
            return true;
        }
        std::sort(hardestFirst.begin(), hardestFirst.end());

        // Targets that share no coverer each cost a member of their own.
        NodeSet claimed;
        uint32_t lowerBound = 0;
        for (const auto& [count, node] : hardestFirst)
        {
            if (!m_coverers[node].Intersects(claimed))
            {
                claimed |= m_coverers[node] & allowed;
                ++lowerBound;
            }
        }
        if (lowerBound > budget)
        {
            return false;
        }

        for (uint32_t neighbor : (m_coverers[hardestFirst.front().second] & allowed).ToList())
        {
            allowed.Remove(neighbor);
            if (CanCover(targets - m_view.NeighborsOf(neighbor), allowed, budget - 1))
            {
                return true;
            }
        }
        return false;
    }

  private:
    const Neighborhood& m_view;
    std::vector<NodeSet> m_coverers;
    uint64_t m_workLimit;
    uint64_t m_work = 0;
};

} // namespace

NS_OBJECT_ENSURE_REGISTERED(OptimalMprSelector);

TypeId
OptimalMprSelector::GetTypeId()
{
    static TypeId tid = MakeTypeId<OptimalMprSelector, Selector>("OptimalMprSelector")
                            .AddAttribute("WorkLimit",
                                          "Branches to try for one node before refusing.",
                                          UintegerValue(1000000),
                                          MakeUintegerAccessor(&OptimalMprSelector::m_workLimit),
                                          MakeUintegerChecker<uint64_t>(1));
    return tid;
}

NodeList
OptimalMprSelector::Select(const Neighborhood& view) const
{
    Cover cover(view.TwoHop());
    cover.TakeAll(view, view.ForcedNeighbors());
    CoverSearch search(view, cover.Uncovered(), m_workLimit);
    NodeSet allowed(view.Neighbors());
    uint32_t budget = 0;
    while (!search.CanCover(cover.Uncovered(), allowed, budget))
    {
        ++budget;
    }

    for (uint32_t neighbor : view.Neighbors())
    {
        const NodeSet& covers = view.NeighborsOf(neighbor);
        allowed.Remove(neighbor);
        if (covers.Intersects(cover.Uncovered()) &&
            search.CanCover(cover.Uncovered() - covers, allowed, budget - 1))
        {
            cover.Take(neighbor, covers);
            --budget;
        }
    }
    return cover.Chosen();
}

} // namespace ns3::relay
