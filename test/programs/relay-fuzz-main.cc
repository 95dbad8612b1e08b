// SPDX-License-Identifier: GPL-2.0-only

// libFuzzer's entry points:  RELAY_FUZZ_TARGET=olsr-receive relay-fuzz CORPUS_FOLDER

#include "../relay-fuzz-targets.h"

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>

namespace
{

ns3::relay::testing::FuzzTarget g_target;

} // namespace

// Recording the stack at every allocation would take most of the time. A finding can be run
// again with ASAN_OPTIONS=malloc_context_size=30.
extern "C" const char*
__asan_default_options() // NOLINT(bugprone-reserved-identifier)
{
    return "malloc_context_size=0:quarantine_size_mb=16";
}

extern "C" int
LLVMFuzzerInitialize(const int* argc, char*** argv)
{
    const auto targets = ns3::relay::testing::FuzzTargets();
    const char* name = std::getenv("RELAY_FUZZ_TARGET");
    if (!name || targets.count(name) == 0)
    {
        std::cerr << "set RELAY_FUZZ_TARGET to one of:\n";
        for (const auto& entry : targets)
        {
            std::cerr << entry.first << "\n";
        }
        std::exit(2);
    }
    g_target = targets.at(name);
    if (const std::filesystem::path corpus = (*argv)[*argc - 1];
        std::filesystem::is_directory(corpus))
    {
        int count = 0;
        for (const auto& seed : g_target.seeds())
        {
            std::ofstream(corpus / ("seed-" + std::to_string(++count)), std::ios::binary)
                << std::string(seed.begin(), seed.end());
        }
    }
    // Before ns-3's own static objects go.
    g_target.run({});
    std::atexit(ns3::relay::testing::EndFuzzing);
    return 0;
}

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, std::size_t size)
{
    g_target.run({data, data + size});
    return 0;
}
