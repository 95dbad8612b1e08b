// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_INPUT_FILE_H
#define RELAY_INPUT_FILE_H

#include "../text/relay-text.h"

#include <charconv>
#include <cmath>
#include <fstream>
#include <string_view>

namespace ns3::relay
{

/// Calls \p read with each line, and puts file and line before the std::invalid_argument it throws.
template <typename Read>
void
ForEachLine(const std::string& path, Read read)
{
    std::ifstream file(path);
    if (!file)
    {
        throw std::invalid_argument("cannot read " + path);
    }
    std::size_t number = 1;
    try
    {
        for (std::string line; std::getline(file, line); ++number)
        {
            read(line);
        }
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(path + ":" + std::to_string(number) + ": " + error.what());
    }
}

/// As ParseNumber, but fast enough for millions of numbers.
inline std::optional<double>
NumberIn(std::string_view text)
{
#ifdef __cpp_lib_to_chars
    double number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    if (error == std::errc() && end == text.data() + text.size() && std::isfinite(number))
    {
        return number;
    }
#endif
    return ParseNumber(std::string(text));
}

} // namespace ns3::relay

#endif // RELAY_INPUT_FILE_H
