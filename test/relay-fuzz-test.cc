// SPDX-License-Identifier: GPL-2.0-only

// The fuzz targets, driven by a seeded mutator in place of libFuzzer.

#include "relay-fuzz-targets.h"
#include "relay-test.h"

#include <random>

namespace ns3
{
namespace relay
{
namespace testing
{

namespace
{

Suite g_fuzzSuite("relay-fuzz");

Bytes
Mutate(Bytes input, std::mt19937& random)
{
    for (uint32_t edits = 1 + random() % 3; edits > 0 && !input.empty(); --edits)
    {
        const std::size_t at = random() % input.size();
        const uint32_t kind = random() % 8;
        if (kind == 0)
        {
            input.resize(at + random() % 40, random());
        }
        else
        {
            input[at] = kind == 1 ? 0 : kind == 2 ? 255 : kind == 3 ? input[at] + 1 : random();
        }
    }
    return input;
}

RELAY_TEST(g_fuzzSuite, MutatedPacketsDoNoHarm)
{
    for (const auto& [name, fuzzed] : FuzzTargets())
    {
        const FuzzTarget& target = fuzzed;
        std::mt19937 random(1);
        const std::vector<Bytes> seeds = target.seeds();
        const uint32_t rounds = name.find("decode") != std::string::npos    ? 10000
                                : name.find("receive") != std::string::npos ? 600
                                                                            : 60;
        uint32_t accepted = 0;
        for (uint32_t round = 0; round < rounds; ++round)
        {
            const Bytes input = Mutate(seeds[round % seeds.size()], random);
            Context(name, " round ", round);
            EXPECT_EQ(ErrorOf([&]() { accepted += target.run(input) ? 1 : 0; }), "");
        }
        EndFuzzing();
        EXPECT_BETWEEN(accepted, 0.1 * rounds, 0.95 * rounds);
    }
}

} // namespace

} // namespace testing
} // namespace relay
} // namespace ns3
