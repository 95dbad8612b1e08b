// SPDX-License-Identifier: GPL-2.0-only

#include "relay-bit-counters.h"

#include <algorithm>
#include <functional>

namespace ns3::relay
{

BitCounters::BitCounters(std::size_t words)
    : m_words(words)
{
}

void
BitCounters::Add(const Row& row)
{
    m_carry = row;
    m_carry.resize(m_words);
    CarryFrom(0);
}

void
BitCounters::CarryFrom(std::size_t first)
{
    for (std::size_t k = first;; ++k)
    {
        if (k == m_digits.size())
        {
            m_digits.push_back({m_carry, {}});
            return;
        }
        auto& [sum, waiting] = m_digits[k];
        if (waiting.empty())
        {
            waiting.swap(m_carry);
            return;
        }
        for (std::size_t i = 0, words = m_words; i < words; ++i)
        {
            const uint64_t odd = sum[i] ^ waiting[i];
            const uint64_t carry = (sum[i] & waiting[i]) | (odd & m_carry[i]);
            sum[i] = odd ^ m_carry[i];
            m_carry[i] = carry;
        }
        waiting.clear();
    }
}

void
BitCounters::KeepHighest(Row& among)
{
    for (std::size_t k = 0; k < m_digits.size(); ++k)
    {
        if (!m_digits[k].waiting.empty())
        {
            m_carry.assign(m_words, 0);
            CarryFrom(k);
        }
    }
    Row higher(m_words);
    for (std::size_t k = m_digits.size(); k > 0; --k)
    {
        std::transform(among.begin(),
                       among.end(),
                       m_digits[k - 1].sum.begin(),
                       higher.begin(),
                       std::bit_and<>());
        if (std::any_of(higher.begin(), higher.end(), [](uint64_t word) { return word != 0; }))
        {
            among.swap(higher);
        }
    }
}

} // namespace ns3::relay
