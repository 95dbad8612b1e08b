// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_BIT_COUNTERS_H
#define RELAY_BIT_COUNTERS_H

#include <cstdint>
#include <vector>

namespace ns3::relay
{

/// Counts how often each bit of a row is set. The counts are kept as one row for each binary digit,
/// so that one operation on words serves 64 of them.
class BitCounters
{
  public:
    using Row = std::vector<uint64_t>;

    explicit BitCounters(std::size_t words);

    /// A \p row that is too long is cut, and one that is too short is filled with zeros.
    void Add(const Row& row);
    /// Clears all bits of \p among but those whose count is the highest.
    void KeepHighest(Row& among);

  private:
    /// A row waits for another of its weight, so that a carry goes up only every second time.
    struct Digit
    {
        Row sum;
        Row waiting; ///< empty if none does
    };

    /// Adds m_carry with the weight of digit \p first.
    void CarryFrom(std::size_t first);

    std::size_t m_words;
    std::vector<Digit> m_digits;
    Row m_carry;
};

} // namespace ns3::relay

#endif // RELAY_BIT_COUNTERS_H
