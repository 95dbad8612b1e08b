// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario.h"

namespace ns3::relay
{

namespace
{

constexpr double MAX_NODES = 20000;

std::vector<Key>
ScenarioKeys()
{
    std::vector<std::string> protocols;
    for (const ProtocolVariant& variant : ProtocolVariants())
    {
        protocols.emplace_back(variant.name);
    }
    return {
        Key::Choice("protocol", protocols, "the routing protocol"),
        {"metric", Key::TEXT, "", "OLSR's metric; bandwidth with a QoS selector, otherwise hops"},
        Key::Choice("link_metrics",
                    {"measured", "given"},
                    "estimate link values, or take the topology file's"),
        {"selector", Key::TEXT, "", "replaces the selector that the protocol is named after"},
        {"flooding_selector", Key::TEXT, "", "OLSR: chooses who relays TCs"},
        {"advertised_selector", Key::TEXT, "", "OLSR: chooses whose links TCs carry"},
        {"nodes",
         Key::WHOLE,
         "",
         "how many to place at random; 50 unless a file gives them",
         "",
         1,
         MAX_NODES},
        {"degree",
         Key::REAL,
         "",
         "sizes a square for so many neighbours; 15 unless area is given",
         "",
         1e-6,
         1e9},
        {"area", Key::TEXT, "", "width x height, such as 1500x300", "m"},
        {"topology", Key::TEXT, "", "a file whose links are exactly the radio links"},
        {"link_loss", Key::FLAG, "false", "lose frames as the topology file's quality says"},
        {"mobility", Key::TEXT, "", "a movement trace in ns-2 format"},
        {"speed", Key::REAL, "0", "random waypoint speed; 0 is static", "m/s", 0, 1000},
        {"pause", Key::REAL, "0", "random waypoint pause", "s", 0, 1e6},
        Key::Choice("channel", {"disk", "friis", "two-ray", "fading"}, "the propagation model"),
        {"range", Key::REAL, "250", "where the mean signal is just strong enough", "m", 1, 1e5},
        Key::Choice("standard", {"a", "b", "g", "n"}, "the 802.11 amendment"),
        {"rate",
         Key::TEXT,
         "",
         "a constant data rate, or auto; 6 for a and g, 2 for b, 6.5 for n",
         "Mb/s"},
        Key::Choice("arp", {"dynamic", "static"}, "static fills all ARP caches beforehand"),
        {"battery",
         Key::REAL,
         "",
         "each node starts with 50-100% of this; 1000 for metric=energy",
         "J",
         0.001,
         1e6},
        {"flows", Key::WHOLE, "10", "UDP flows between random pairs", "", 0, 100000},
        {"packet_size", Key::WHOLE, "512", "UDP payload", "B", 1, 65507},
        {"packet_rate", Key::REAL, "4", "packets of each flow", "1/s", 0.0001, 1e6},
        {"traffic_start", Key::REAL, "15", "when the flows begin", "s", 0, 1e6},
        {"duration", Key::REAL, "60", "simulated time", "s", 0.001, 1e6},
        {"seed", Key::WHOLE, "", "the run number; ns-3's RngRun, which is 1", "", 0, UINT32_MAX},
        {"dump", Key::FLAG, "false", "add each node's final state to the result"},
        {"convergence",
         Key::FLAG,
         "false",
         "OLSR: add how fast links and MPRs settle to the result"},
        {"pcap", Key::TEXT, "", "path and prefix of a capture file for each node"},
        {"netanim", Key::TEXT, "", "path of an animation file"},
    };
}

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

ScenarioInput::ScenarioInput()
    : keys(ScenarioKeys())
{
}

void
ScenarioInput::Set(const std::string& key, const std::string& value)
{
    if (!AttributeDefaults::IsAttribute(key))
    {
        keys.Set(key, value);
        return;
    }
    // Results are labelled by keys, so what a key decides must not change behind its back.
    const std::map<std::string, std::string> decidedBy{
        {"ns3::relay::OlsrRoutingProtocol::Metric", "metric"},
        {"ns3::relay::OlsrRoutingProtocol::FloodingSelector", "flooding_selector"},
        {"ns3::relay::OlsrRoutingProtocol::AdvertisedSelector", "advertised_selector"},
        {"ns3::relay::AodvRoutingProtocol::ForwarderSelector", "selector"},
        {"ns3::RangePropagationLossModel::MaxRange", "range"},
        {"ns3::ConstantRateWifiManager::DataMode", "rate"},
        {"ns3::RandomWaypointMobilityModel::Speed", "speed"},
        {"ns3::RandomWaypointMobilityModel::Pause", "pause"},
        {"ns3::energy::BasicEnergySource::BasicEnergySourceInitialEnergyJ", "battery"},
        {"ns3::BasicEnergySource::BasicEnergySourceInitialEnergyJ", "battery"},
    };
    if (const auto found = decidedBy.find(key); found != decidedBy.end())
    {
        throw std::invalid_argument(key + " is decided by the key '" + found->second +
                                    "'; use that");
    }
    attributes.Set(key, value);
}

} // namespace ns3::relay
