// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/relay-catalog.h"


namespace ns3::relay
{

namespace
{

/// Which protocol routes, with which selectors and metric.
class ProtocolPart : public ScenarioPart
{
public:
std::vector<Key> Keys() const override
{
    std::vector<std::string> protocols;
    for (const ProtocolVariant& variant : ProtocolVariants())
    {
        protocols.emplace_back(variant.name);
    }
return {
        Key::Choice("protocol", protocols, "the routing protocol"),
        {"metric", Key::TEXT, "", "OLSR's metric; bandwidth with a QoS selector, otherwise hops"},
        {"selector", Key::TEXT, "", "replaces the selector that the protocol is named after"},
        {"flooding_selector", Key::TEXT, "", "OLSR: chooses who relays TCs"},
        {"advertised_selector", Key::TEXT, "", "OLSR: chooses whose links TCs carry"},
};
}

void Resolve(Scenario& scenario) override
{
KeyValues& keys = scenario.keys;
    // Names are checked even where they have no effect.
    MakeMetric(keys.Has("metric") ? keys.Text("metric") : "hops");
    const auto needsValues = [&](const char* key) {
        return keys.Has(key) && (MakeSelector(keys.Text(key))->Needs() & Selector::VALUES) != 0;
    };
    needsValues("selector");

    const ProtocolVariant& variant = scenario.Variant();
const std::string where = std::string("on protocol=") + variant.name;
    if (variant.family != ProtocolVariant::OLSR)
    {
        if (keys.Text("metric") == "hops") { keys.Clear("metric"); }
scenario.Ignore({"metric", "flooding_selector", "advertised_selector", "convergence"}, where);
        if (variant.family != ProtocolVariant::AODV)
        {
            scenario.Ignore({"selector"}, where);
        }
        keys.Default("selector", variant.selector);
        keys.Set("metric", "hops");
        return;
    }

    const char* const named =
        *variant.advertised != '\0' ? "advertised_selector" : "flooding_selector";
    if (keys.Has("selector") && keys.Has(named) && keys.Text("selector") != keys.Text(named))
    {
        throw std::invalid_argument(std::string("selector and ") + named + " mean the same for " +
                                    variant.name + "; give one");
    }
    keys.Default(named, keys.Text("selector"));
    keys.Default("flooding_selector", variant.selector);
    keys.Default("advertised_selector", variant.advertised);
    keys.Set("selector", keys.Text(named));
    const bool floodsByValue = needsValues("flooding_selector");
    const bool qos =
        needsValues("advertised_selector") || floodsByValue || std::string(variant.name) != "olsr";
    keys.Default("metric", qos ? "bandwidth" : "hops");
    if (keys.Text("metric") == "energy")
    {
        keys.Default("battery", "1000");
    }
}

};

} // namespace

const std::vector<ProtocolVariant>&
ProtocolVariants()
{
    using V = ProtocolVariant;
    static const std::vector<V> variants{
        {"olsr", V::OLSR, "mpr", "", "RFC 3626"},
        {"olsr-qos-mpr", V::OLSR, "mpr", "qos-mpr", "floods by MPRs, advertises QoS MPRs"},
        {"olsr-qolsr", V::OLSR, "qolsr", "", "floods by and advertises QOLSR's MPRs"},
        {"olsr-qans", V::OLSR, "mpr", "qans", "floods by MPRs, advertises QANS: optimal routes"},
        {"aodv", V::AODV, "", "", "RFC 3561"},
        {"aodv-dp", V::AODV, "dp", "", "RREQs with dominant pruning"},
        {"aodv-pdp", V::AODV, "pdp", "", "RREQs with partial dominant pruning"},
        {"aodv-tdp", V::AODV, "tdp", "", "RREQs with total dominant pruning"},
        {"aodv-apdp", V::AODV, "apdp", "", "RREQs with adaptive partial dominant pruning"},
        {"ns3-olsr", V::NS3_OLSR, "", "", "ns-3's own OLSR"},
        {"ns3-aodv", V::NS3_AODV, "", "", "ns-3's own AODV"},
        {"ns3-dsdv", V::NS3_DSDV, "", "", "ns-3's own DSDV"},
    };
    return variants;
}

std::unique_ptr<ScenarioPart>
MakeProtocolPart()
{
return std::make_unique<ProtocolPart>();
}

} // namespace ns3::relay
