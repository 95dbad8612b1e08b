// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_AMENDMENTS_H
#define RELAY_AMENDMENTS_H

#include "ns3/wifi-standards.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::relay
{

/// A value of the key `standard`, with one spatial stream and the long guard interval.
struct Amendment
{
    /// \return the name of the Wi-Fi mode that sends at one of the rates
    std::string Mode(const std::string& rate) const;
    /// \return whether it numbers its modes, and aggregates frames: 802.11n and later
    bool HasMcs() const;

    std::string name;
    std::optional<WifiStandard> standard; ///< empty if this ns-3 lacks it
    double frequencyHz;
    uint16_t widthMhz;
    std::string modePrefix;
    std::string basicMode; ///< carries broadcasts and acknowledgements
    std::string defaultRate;
    std::vector<std::string> rates; ///< in Mb/s, from the lowest
};

const std::vector<Amendment>& Amendments();
const Amendment& FindAmendment(const std::string& name);

} // namespace ns3::relay

#endif // RELAY_AMENDMENTS_H
