// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_COVER_H
#define RELAY_COVER_H

#include "ns3/relay-neighborhood.h"

namespace ns3::relay
{

/// A set cover under construction: the greedy step that most selectors share.
class Cover
{
  public:
    /// Candidates are ranked by priority, then by new coverage, then by tie-break, then by lowest
    /// id.
    struct Candidate
    {
        uint32_t node;
        const NodeSet* covers;
        double priority = 0;
        uint32_t tieBreak = 0;
    };

    static std::vector<Candidate> CandidatesOf(const Neighborhood& view, const NodeList& nodes);

    /// Starts a cover in which each of \p targets wants \p times different members.
    explicit Cover(const NodeSet& targets, uint32_t times = 1);

    /// Adds \p node, unless it is a member already.
    void Take(uint32_t node, const NodeSet& covers);
    void TakeAll(const Neighborhood& view, const NodeList& nodes);
    /// Takes the best candidate until none covers anything new.
    void Complete(const std::vector<Candidate>& candidates);

    const NodeSet& Uncovered() const;
    const NodeList& Chosen() const;

  private:
    std::vector<NodeSet> m_wanting; ///< [k]: the targets that want more than k further members
    NodeList m_chosen;
    NodeSet m_members;
};

} // namespace ns3::relay

#endif // RELAY_COVER_H
