// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_DRAWS_H
#define RELAY_DRAWS_H

#include <cstdint>
#include <random>

namespace ns3::relay
{

/// Seeded random numbers for work outside the simulator, the same with every standard library.
class Draws
{
  public:
    /// Each \p purpose gives a sequence unrelated to the others of that seed.
    explicit Draws(uint64_t seed, uint32_t purpose = 0)
    {
        std::seed_seq sequence{static_cast<uint32_t>(seed),
                               static_cast<uint32_t>(seed >> 32),
                               purpose};
        m_engine.seed(sequence);
    }

    /// \return a number in [0, 1)
    double Uniform()
    {
        return static_cast<double>(m_engine() >> 11) * 0x1p-53;
    }

    /// \return a whole number in [0, \p bound)
    uint32_t Below(uint32_t bound)
    {
        return static_cast<uint32_t>(Uniform() * bound);
    }

  private:
    std::mt19937_64 m_engine;
};

} // namespace ns3::relay

#endif // RELAY_DRAWS_H
