// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_EXPIRING_MAP_H
#define RELAY_EXPIRING_MAP_H

#include "ns3/nstime.h"

#include <vector>

namespace ns3::relay
{

/**
 * Remembers a small value for each 64-bit key until it expires, with no timer.
 * It is one flat array because a large flood asks it about every copy of every message.
 */
template <typename Value>
class ExpiringMap
{
  public:
    /// \return the live value of \p key, or null. The next Hold() invalidates the pointer.
    Value* Find(uint64_t key, const Time& now)
    {
        Slot& slot = SlotOf(key);
        return slot.until > now.GetTimeStep() ? &slot.value : nullptr;
    }

    /// Keeps \p key until \p until. \return its value, which starts afresh if it had expired
    Value& Hold(uint64_t key, const Time& now, const Time& until)
    {
        if (4 * m_used >= 3 * m_slots.size())
        {
            Rebuild(now.GetTimeStep());
        }
        Slot& slot = SlotOf(key);
        m_used += slot.until == UNUSED ? 1 : 0;
        if (slot.until <= now.GetTimeStep())
        {
            slot = {key, 0, Value{}};
        }
        slot.until = until.GetTimeStep();
        return slot.value;
    }

    /// \return the entries that take up room, expired ones included
    std::size_t GetSize() const
    {
        return m_used;
    }

  private:
    static constexpr int64_t UNUSED = -1;

    struct Slot
    {
        uint64_t key = 0;
        int64_t until = UNUSED;
        Value value{};
    };

    Slot& SlotOf(uint64_t key)
    {
        const uint64_t hash = ((key ^ key >> 29) * 0x9e3779b97f4a7c15) >> 32;
        std::size_t i = (hash * m_slots.size()) >> 32;
        while (m_slots[i].until != UNUSED && m_slots[i].key != key)
        {
            i = i + 1 < m_slots.size() ? i + 1 : 0;
        }
        return m_slots[i];
    }

    void Rebuild(int64_t now)
    {
        m_used = 0;
        for (const Slot& slot : m_slots)
        {
            m_used += slot.until > now ? 1 : 0;
        }
        std::vector<Slot> old(2 * m_used + 8);
        old.swap(m_slots);
        for (const Slot& slot : old)
        {
            if (slot.until > now)
            {
                SlotOf(slot.key) = slot;
            }
        }
    }

    std::vector<Slot> m_slots = std::vector<Slot>(8);
    std::size_t m_used = 0;
};

inline uint64_t
PairKey(uint32_t high, uint32_t low)
{
    return uint64_t{high} << 32 | low;
}

} // namespace ns3::relay

#endif // RELAY_EXPIRING_MAP_H
