// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_COMMAND_LINE_H
#define RELAY_COMMAND_LINE_H

#include "../scenario/relay-keys.h"

#include <functional>

namespace ns3::relay
{

using Assignments = std::vector<std::pair<std::string, std::string>>;

/**
 * \return the --key=value arguments, for the caller to check. Those that are ns-3's own, such as
 * --PrintHelp and --RngRun, go to its CommandLine, which lists \p keys.
 */
Assignments ParseCommandLine(const std::vector<std::string>& arguments,
                             const std::string& usage,
                             const std::vector<Key>& keys);

/// Runs \p command, and turns what it throws into one line and an exit status.
int RunReportingErrors(const std::function<void()>& command);

} // namespace ns3::relay

#endif // RELAY_COMMAND_LINE_H
