// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_FUZZ_TARGETS_H
#define RELAY_FUZZ_TARGETS_H

#include "../model/common/relay-bytes.h"

#include <functional>
#include <map>
#include <string>

namespace ns3
{
namespace relay
{
namespace testing
{

struct FuzzTarget
{
    /// Throws if a property does not hold. \return whether the input got past the decoder
    std::function<bool(const Bytes&)> run;
    /// \return inputs made of real packets, for a fuzzer to start from
    std::function<std::vector<Bytes>()> seeds;
};

/// A target for each decoder, each receive path, and each protocol in a small network, by name.
std::map<std::string, FuzzTarget> FuzzTargets();
/// Ends the simulation that a receive target keeps from one input to the next.
void EndFuzzing();

} // namespace testing
} // namespace relay
} // namespace ns3

#endif // RELAY_FUZZ_TARGETS_H
