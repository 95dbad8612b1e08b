// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_TEXT_H
#define RELAY_TEXT_H

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace ns3::relay
{

/// Throws std::invalid_argument, naming \p name and the nearest of \p known if it is close.
[[noreturn]] void ThrowUnknown(const std::string& kind,
                               const std::string& name,
                               const std::vector<std::string>& known);

/// \return the finite number that all of \p text spells
std::optional<double> ParseNumber(const std::string& text);

std::vector<std::string> Split(const std::string& text, char separator);

} // namespace ns3::relay

#endif // RELAY_TEXT_H
