// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_BIT_KERNELS_H
#define RELAY_BIT_KERNELS_H

#include <cstdint>
#include <vector>

namespace ns3::relay
{

/// The two loops that dominate selection on dense graphs, for one instruction set.
struct BitKernels
{
    const char* name;
    uint32_t (*countCommon)(const uint64_t* a, const uint64_t* b, std::size_t words);
    void (*merge)(uint64_t* once, uint64_t* twice, const uint64_t* row, std::size_t words);
};

/// \return what this processor can run: the portable kernels first, the fastest last
std::vector<BitKernels> SupportedBitKernels();

inline const BitKernels&
FastestBitKernels()
{
    static const BitKernels fastest = SupportedBitKernels().back();
    return fastest;
}

} // namespace ns3::relay

#endif // RELAY_BIT_KERNELS_H
