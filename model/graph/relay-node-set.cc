// SPDX-License-Identifier: GPL-2.0-only

#include "relay-node-set.h"

#include "relay-bit-counters.h"
#include "relay-bit-kernels.h"

#include <algorithm>

namespace ns3::relay
{

NodeSet::NodeSet(const NodeList& nodes)
{
    for (uint32_t node : nodes)
    {
        Add(node);
    }
}

void
NodeSet::Reserve(std::size_t words)
{
    if (m_words.size() < words)
    {
        m_words.resize(words);
    }
}

std::size_t
NodeSet::SharedWords(const NodeSet& other) const
{
    return std::min(m_words.size(), other.m_words.size());
}

void
NodeSet::Add(uint32_t node)
{
    Reserve(node / 64 + 1);
    m_words[node / 64] |= uint64_t{1} << (node % 64);
}

void
NodeSet::Remove(uint32_t node)
{
    if (Contains(node))
    {
        m_words[node / 64] ^= uint64_t{1} << (node % 64);
    }
}

bool
NodeSet::IsEmpty() const
{
    return !Intersects(*this);
}

uint32_t
NodeSet::Count() const
{
    return CountCommon(*this);
}

uint32_t
NodeSet::CountCommon(const NodeSet& other) const
{
    return FastestBitKernels().countCommon(m_words.data(),
                                           other.m_words.data(),
                                           SharedWords(other));
}

bool
NodeSet::Intersects(const NodeSet& other) const
{
    for (std::size_t i = 0, n = SharedWords(other); i < n; ++i)
    {
        if ((m_words[i] & other.m_words[i]) != 0)
        {
            return true;
        }
    }
    return false;
}

bool
NodeSet::IsSubsetOf(const NodeSet& other) const
{
    for (std::size_t i = 0; i < m_words.size(); ++i)
    {
        if ((m_words[i] & ~(i < other.m_words.size() ? other.m_words[i] : 0)) != 0)
        {
            return false;
        }
    }
    return true;
}

NodeList
NodeSet::ToList() const
{
    NodeList nodes;
    nodes.reserve(Count());
    for (uint32_t i = 0; i < m_words.size(); ++i)
    {
        for (uint64_t word = m_words[i]; word != 0; word &= word - 1)
        {
            nodes.push_back(i * 64 + __builtin_ctzll(word));
        }
    }
    return nodes;
}

void
NodeSet::Merge(const NodeSet& other, NodeSet& repeats)
{
    const std::size_t words = other.m_words.size();
    Reserve(words);
    repeats.Reserve(words);
    FastestBitKernels().merge(m_words.data(), repeats.m_words.data(), other.m_words.data(), words);
}

NodeSet
NodeSet::MostFrequentIn(const std::vector<const NodeSet*>& sets) const
{
    BitCounters counters(m_words.size());
    for (const NodeSet* set : sets)
    {
        counters.Add(set->m_words);
    }
    NodeSet most = *this;
    counters.KeepHighest(most.m_words);
    return most;
}

NodeSet&
NodeSet::operator|=(const NodeSet& other)
{
    Reserve(other.m_words.size());
    for (std::size_t i = 0, n = other.m_words.size(); i < n; ++i)
    {
        m_words[i] |= other.m_words[i];
    }
    return *this;
}

NodeSet&
NodeSet::operator&=(const NodeSet& other)
{
    m_words.resize(SharedWords(other));
    for (std::size_t i = 0, n = m_words.size(); i < n; ++i)
    {
        m_words[i] &= other.m_words[i];
    }
    return *this;
}

NodeSet&
NodeSet::operator-=(const NodeSet& other)
{
    for (std::size_t i = 0, n = SharedWords(other); i < n; ++i)
    {
        m_words[i] &= ~other.m_words[i];
    }
    return *this;
}

NodeSet
NodeSet::operator|(const NodeSet& other) const
{
    NodeSet result = *this;
    result |= other;
    return result;
}

NodeSet
NodeSet::operator&(const NodeSet& other) const
{
    NodeSet result = *this;
    result &= other;
    return result;
}

NodeSet
NodeSet::operator-(const NodeSet& other) const
{
    NodeSet result = *this;
    result -= other;
    return result;
}

bool
NodeSet::operator==(const NodeSet& other) const
{
    return IsSubsetOf(other) && other.IsSubsetOf(*this);
}

} // namespace ns3::relay
