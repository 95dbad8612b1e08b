// SPDX-License-Identifier: GPL-2.0-only

#include "relay-bit-kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace ns3::relay
{

namespace
{

// Always inlined, so that each caller below compiles these loops for its own instruction set.
__attribute__((always_inline)) inline uint32_t
CountCommonPortable(const uint64_t* a, const uint64_t* b, std::size_t words)
{
    uint32_t count = 0;
    for (std::size_t i = 0; i < words; ++i)
    {
        count += __builtin_popcountll(a[i] & b[i]);
    }
    return count;
}

__attribute__((always_inline)) inline void
MergePortable(uint64_t* once, uint64_t* twice, const uint64_t* row, std::size_t words)
{
    for (std::size_t i = 0; i < words; ++i)
    {
        twice[i] |= once[i] & row[i];
        once[i] |= row[i];
    }
}

#if defined(__x86_64__)

__attribute__((target("popcnt"))) uint32_t
CountCommonPopcnt(const uint64_t* a, const uint64_t* b, std::size_t words)
{
    return CountCommonPortable(a, b, words);
}

__attribute__((target("avx2"))) inline __m256i
Load(const uint64_t* words)
{
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(words));
}

// AVX2 has no population count: look each half byte up in a 16-entry table.
__attribute__((target("avx2,popcnt"))) uint32_t
CountCommonAvx2(const uint64_t* a, const uint64_t* b, std::size_t words)
{
    const __m256i table =
        _mm256_broadcastsi128_si256(_mm_set_epi64x(0x0403030203020201, 0x0302020102010100));
    const __m256i half = _mm256_set1_epi8(0x0f);
    __m256i sums = _mm256_setzero_si256();
    std::size_t i = 0;
    for (; i + 4 <= words; i += 4)
    {
        const __m256i both = Load(a + i) & Load(b + i);
        // No byte exceeds 8, so adding whole lanes carries nothing from byte to byte.
        const __m256i perByte = _mm256_shuffle_epi8(table, both & half) +
                                _mm256_shuffle_epi8(table, _mm256_srli_epi16(both, 4) & half);
        sums += _mm256_sad_epu8(perByte, _mm256_setzero_si256());
    }
    return sums[0] + sums[1] + sums[2] + sums[3] + CountCommonPortable(a + i, b + i, words - i);
}

__attribute__((target("avx2"))) void
MergeAvx2(uint64_t* once, uint64_t* twice, const uint64_t* row, std::size_t words)
{
    std::size_t i = 0;
    for (; i + 4 <= words; i += 4)
    {
        const __m256i seen = Load(once + i);
        const __m256i added = Load(row + i);
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(twice + i),
                            Load(twice + i) | (seen & added));
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(once + i), seen | added);
    }
    MergePortable(once + i, twice + i, row + i, words - i);
}

#endif

} // namespace

std::vector<BitKernels>
SupportedBitKernels()
{
    std::vector<BitKernels> kernels{{"portable", CountCommonPortable, MergePortable}};
#if defined(__x86_64__)
    if (__builtin_cpu_supports("popcnt"))
    {
        kernels.push_back({"popcnt", CountCommonPopcnt, MergePortable});
        if (__builtin_cpu_supports("avx2"))
        {
            kernels.push_back({"avx2", CountCommonAvx2, MergeAvx2});
        }
    }
#endif
    return kernels;
}

} // namespace ns3::relay
