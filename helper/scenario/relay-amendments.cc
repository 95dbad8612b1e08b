// SPDX-License-Identifier: GPL-2.0-only

#include "relay-amendments.h"

#include "../text/relay-text.h"

#include <algorithm>
#include <type_traits>

/// The enumerator of that name, or nothing in a release that has none.
#define RELAY_WIFI_STANDARD(name)                                                                  \
    IfDeclared([](auto any) -> decltype(decltype(any)::name) { return decltype(any)::name; })

namespace ns3::relay
{

namespace
{

template <typename Get>
std::optional<WifiStandard>
IfDeclared([[maybe_unused]] Get get)
{
    if constexpr (std::is_invocable_v<Get, WifiStandard>)
    {
        return get(WifiStandard{});
    }
    else
    {
        return std::nullopt;
    }
}

std::vector<Amendment>
MakeAmendments()
{
    // Releases up to 3.35 name the band in the standard.
    const auto n = RELAY_WIFI_STANDARD(WIFI_STANDARD_80211n);
    const auto oldN = RELAY_WIFI_STANDARD(WIFI_STANDARD_80211n_2_4GHZ);
    const auto ax = RELAY_WIFI_STANDARD(WIFI_STANDARD_80211ax);
    const auto oldAx = RELAY_WIFI_STANDARD(WIFI_STANDARD_80211ax_5GHZ);
    const auto p = RELAY_WIFI_STANDARD(WIFI_STANDARD_80211p);
    const auto ac = RELAY_WIFI_STANDARD(WIFI_STANDARD_80211ac);
    const auto rates = [](const char* text) { return Split(text, ' '); };
    const auto ofdm = rates("6 9 12 18 24 36 48 54");
    const auto dsss = rates("1 2 5.5 11");
    const auto narrow = rates("3 4.5 6 9 12 18 24 27");
    const auto ht = rates("6.5 13 19.5 26 39 52 58.5 65");
    const auto vht = rates("6.5 13 19.5 26 39 52 58.5 65 78");
    const auto he = rates("8.6 17.2 25.8 34.4 51.6 68.8 77.4 86 103.2 114.7 129 143.4");
    return {
        {"a", WIFI_STANDARD_80211a, 5.18e9, 20, "OfdmRate", "OfdmRate6Mbps", "6", ofdm},
        {"b", WIFI_STANDARD_80211b, 2.412e9, 22, "DsssRate", "DsssRate1Mbps", "2", dsss},
        {"g", WIFI_STANDARD_80211g, 2.412e9, 20, "ErpOfdmRate", "ErpOfdmRate6Mbps", "6", ofdm},
        {"n", n ? n : oldN, 2.412e9, 20, "HtMcs", "ErpOfdmRate6Mbps", "6.5", ht},
        {"p", p, 5.86e9, 10, "OfdmRate", "OfdmRate3MbpsBW10MHz", "6", narrow},
        {"ac", ac, 5.18e9, 20, "VhtMcs", "OfdmRate6Mbps", "6.5", vht},
        {"ax", ax ? ax : oldAx, 5.18e9, 20, "HeMcs", "OfdmRate6Mbps", "8.6", he},
    };
}

} // namespace

std::string
Amendment::Mode(const std::string& rate) const
{
    if (HasMcs())
    {
        return modePrefix +
               std::to_string(std::find(rates.begin(), rates.end(), rate) - rates.begin());
    }
    std::string spelt = rate;
    std::replace(spelt.begin(), spelt.end(), '.', '_');
    return modePrefix + spelt + (widthMhz == 10 ? "MbpsBW10MHz" : "Mbps");
}

bool
Amendment::HasMcs() const
{
    return modePrefix.find("Mcs") != std::string::npos;
}

const std::vector<Amendment>&
Amendments()
{
    static const std::vector<Amendment> amendments = MakeAmendments();
    return amendments;
}

const Amendment&
FindAmendment(const std::string& name)
{
    return *std::find_if(Amendments().begin(), Amendments().end(), [&](const Amendment& each) {
        return each.name == name;
    });
}

} // namespace ns3::relay
