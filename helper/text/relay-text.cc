// SPDX-License-Identifier: GPL-2.0-only

#include "relay-text.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <sstream>

namespace ns3::relay
{

namespace
{

/// Edits that turn \p a into \p b, ignoring case. Swapping two neighbours counts as one.
std::size_t
EditDistance(const std::string& a, const std::string& b)
{
    const auto same = [&](std::size_t i, std::size_t j) {
        return std::tolower(static_cast<unsigned char>(a[i - 1])) ==
               std::tolower(static_cast<unsigned char>(b[j - 1]));
    };
    std::vector<std::size_t> older;
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t i = 1; i <= a.size(); ++i)
    {
        std::vector<std::size_t> next{i};
        for (std::size_t j = 1; j <= b.size(); ++j)
        {
            next.push_back(
                std::min({row[j] + 1, next[j - 1] + 1, row[j - 1] + (same(i, j) ? 0 : 1)}));
            if (i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j))
            {
                next[j] = std::min(next[j], older[j - 2] + 1);
            }
        }
        older = std::move(row);
        row = std::move(next);
    }
    return row.back();
}

} // namespace

void
ThrowUnknown(const std::string& kind,
             const std::string& name,
             const std::vector<std::string>& known)
{
    constexpr std::size_t MOST_LISTED = 20;
    // One slip in three letters. The type before an attribute's name allows no more of them.
    const std::size_t letters = name.size() - (name.rfind(':') + 1);
    std::size_t least = letters / 3 + 1;
    std::string hint;
    for (const std::string& candidate : known)
    {
        const std::size_t distance = candidate.empty() ? SIZE_MAX : EditDistance(name, candidate);
        if (distance < least)
        {
            least = distance;
            hint = "; did you mean '" + candidate + "'?";
        }
    }
    if (hint.empty() && known.size() <= MOST_LISTED)
    {
        for (const std::string& candidate : known)
        {
            hint.append(hint.empty() ? "; choose from " : ", ").append(candidate);
        }
    }
    throw std::invalid_argument("unknown " + kind + " '" + name + "'" + hint);
}

std::optional<double>
ParseNumber(const std::string& text)
{
    std::istringstream stream(text);
    double number = 0;
    return stream >> number && stream.eof() && std::isfinite(number) ? std::make_optional(number)
                                                                     : std::nullopt;
}

std::vector<std::string>
Split(const std::string& text, char separator)
{
    std::vector<std::string> parts;
    std::istringstream stream(text);
    for (std::string part; std::getline(stream, part, separator);)
    {
        parts.push_back(part);
    }
    return parts;
}

} // namespace ns3::relay
