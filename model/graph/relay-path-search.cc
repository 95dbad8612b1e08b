// SPDX-License-Identifier: GPL-2.0-only

#include "relay-path-search.h"

#include <queue>
#include <tuple>

namespace ns3::relay
{

namespace
{

using Path = PathSearch::Path;

/// Dijkstra's search. \p rank orders paths, lowest first; links below \p minimum do not exist.
template <typename Rank>
std::vector<Path>
Search(PathKind kind,
       uint32_t self,
       const std::vector<PathSearch::Opening>& openings,
       const ArcTable& arcs,
       double minimum,
       Rank rank)
{
    using Entry = std::pair<decltype(rank(Path{})), uint32_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<Path> labels(arcs.size(), Path{0, 0, 0});
    const auto offer = [&](uint32_t node, const Path& path) {
        if (node != self && path.value >= minimum &&
            (labels[node].hops == 0 || rank(path) < rank(labels[node])))
        {
            labels[node] = path;
            queue.emplace(rank(path), node);
        }
    };
    for (const auto& opening : openings)
    {
        offer(opening.to, opening.path);
    }
    while (!queue.empty())
    {
        const auto [queuedRank, node] = queue.top();
        queue.pop();
        const Path path = labels[node];
        if (queuedRank == rank(path))
        {
            for (const Arc& arc : arcs[node])
            {
                offer(arc.to, {Extend(kind, path.value, arc.value), path.hops + 1, path.exit});
            }
        }
    }
    return labels;
}

} // namespace

PathSearch::PathSearch(PathKind kind,
                       uint32_t self,
                       std::vector<Opening> openings,
                       const ArcTable& advertised)
    : m_kind(kind),
      m_self(self),
      m_openings(std::move(openings)),
      m_advertised(advertised),
      m_best(BestValues())
{
}

PathSearch::Labels
PathSearch::BestValues() const
{
    if (m_kind == PathKind::WIDEST)
    {
        return Search(m_kind, m_self, m_openings, m_advertised, 0, [](const Path& path) {
            return -path.value;
        });
    }
    return Search(m_kind, m_self, m_openings, m_advertised, 0, [](const Path& path) {
        return std::make_tuple(path.value, path.hops, path.exit);
    });
}

PathSearch::Labels
PathSearch::FewestHops(double minimumWidth) const
{
    return Search(m_kind, m_self, m_openings, m_advertised, minimumWidth, [](const Path& path) {
        return uint64_t{path.hops} << 32 | path.exit;
    });
}

std::optional<Path>
PathSearch::To(uint32_t node)
{
    if (node >= m_best.size() || m_best[node].hops == 0)
    {
        return std::nullopt;
    }
    if (m_kind == PathKind::ADDITIVE)
    {
        return m_best[node];
    }

    // One pass on (width, hops) is not enough: a narrow last link makes the shortest prefix, not
    // the widest, the best one. So count hops afresh among the links that are wide enough.
    const double width = m_best[node].value;
    Labels& labels = m_byWidth[width];
    if (labels.empty())
    {
        labels = FewestHops(width);
    }
    return labels[node];
}

} // namespace ns3::relay
