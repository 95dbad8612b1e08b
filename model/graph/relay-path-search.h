// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_PATH_SEARCH_H
#define RELAY_PATH_SEARCH_H

#include "ns3/relay-graph.h"

#include <map>
#include <optional>

namespace ns3::relay
{

struct Arc
{
    uint32_t to;
    float value;
};

using ArcTable = std::vector<std::vector<Arc>>;

/**
 * Best paths from one node, chosen so that forwarding hop by hop cannot loop.
 *
 * A path is an opening (an own link, or an own link and a link learnt from a HELLO) followed by
 * advertised arcs only, so the next hop knows the rest of it too. Of the best paths, one with the
 * fewest hops wins, so each hop gets strictly closer.
 */
class PathSearch
{
  public:
    struct Path
    {
        double value;
        uint32_t hops;
        uint32_t exit; ///< the caller's name for the first link; the lowest wins a tie
    };

    struct Opening
    {
        uint32_t to;
        Path path;
    };

    /// \p advertised has a row for each node, and must stay unchanged while the search is in use.
    PathSearch(PathKind kind,
               uint32_t self,
               std::vector<Opening> openings,
               const ArcTable& advertised);

    std::optional<Path> To(uint32_t node);

    /// \return the value of To(\p node), which must exist, without working out its hops
    double ValueOf(uint32_t node) const
    {
        return m_best[node].value;
    }

  private:
    using Labels = std::vector<Path>; ///< hops == 0 marks an unreached node

    Labels BestValues() const;
    Labels FewestHops(double minimumWidth) const;

    PathKind m_kind;
    uint32_t m_self;
    std::vector<Opening> m_openings;
    const ArcTable& m_advertised;
    Labels m_best;
    std::map<double, Labels> m_byWidth;
};

} // namespace ns3::relay

#endif // RELAY_PATH_SEARCH_H
