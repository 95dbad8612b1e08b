// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_PRINT_H
#define RELAY_PRINT_H

#include <iomanip>
#include <sstream>

namespace ns3::relay
{

/// Prints one line of a routing table, leaving the format of \p out as it is.
template <typename... Cells>
void
PrintRow(std::ostream& out, const Cells&... cells)
{
    std::ostringstream row;
    const auto put = [&row](const auto& cell) {
        std::ostringstream text;
        text << cell;
        row << std::left << std::setw(16) << text.str();
    };
    (put(cells), ...);
    out << row.str() << "\n";
}

} // namespace ns3::relay

#endif // RELAY_PRINT_H
