// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_COMMANDS_H
#define RELAY_COMMANDS_H

#include <functional>
#include <string>
#include <vector>

// The two programs that the ns3-relay command runs. A program of one's own that defines a selector
// or metric and calls one of these can be given to it as --program.
//
// Each takes the program's name followed by --key=value arguments, prints JSON, and returns the
// exit status: 0 when done, 1 if the work failed, 2 for bad input.

namespace ns3::relay
{

/// Runs one scenario. \p animate, if given, starts an animation file for the `netanim` key.
int RunScenarioCommand(const std::vector<std::string>& arguments,
                       const std::function<void(std::string path)>& animate = {});

/// Selects, floods or rates paths on a bare graph.
int RunGraphCommand(const std::vector<std::string>& arguments);

} // namespace ns3::relay

#endif // RELAY_COMMANDS_H
