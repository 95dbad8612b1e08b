// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_NODE_SET_H
#define RELAY_NODE_SET_H

#include <cstdint>
#include <vector>

namespace ns3::relay
{

/// Node indices in a meaningful order, such as the order in which a selector picked them.
using NodeList = std::vector<uint32_t>;

/// A set of dense node indices, stored as a bitset that grows on demand.
class NodeSet
{
  public:
    NodeSet() = default;
    explicit NodeSet(const NodeList& nodes);

    void Add(uint32_t node);
    void Remove(uint32_t node);

    bool Contains(uint32_t node) const
    {
        return node / 64 < m_words.size() && ((m_words[node / 64] >> (node % 64)) & 1) != 0;
    }

    bool IsEmpty() const;
    uint32_t Count() const;
    uint32_t CountCommon(const NodeSet& other) const;
    bool Intersects(const NodeSet& other) const;
    bool IsSubsetOf(const NodeSet& other) const;
    /// \return the members in increasing order
    NodeList ToList() const;

    /// Adds \p other, and records in \p repeats the members that were here already.
    void Merge(const NodeSet& other, NodeSet& repeats);

    NodeSet& operator|=(const NodeSet& other);
    NodeSet& operator&=(const NodeSet& other);
    NodeSet& operator-=(const NodeSet& other);
    NodeSet operator|(const NodeSet& other) const;
    NodeSet operator&(const NodeSet& other) const;
    NodeSet operator-(const NodeSet& other) const;
    bool operator==(const NodeSet& other) const;

  private:
    friend class Neighborhood;

    /// \return the members that are in the greatest number of \p sets
    NodeSet MostFrequentIn(const std::vector<const NodeSet*>& sets) const;
    void Reserve(std::size_t words);
    std::size_t SharedWords(const NodeSet& other) const;

    std::vector<uint64_t> m_words;
};

} // namespace ns3::relay

#endif // RELAY_NODE_SET_H
