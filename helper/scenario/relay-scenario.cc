// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario.h"

#include "ns3/relay-catalog.h"
#include "ns3/rng-seed-manager.h"

#include <cmath>
#include <fstream>
#include <set>

namespace ns3::relay
{

namespace
{

std::vector<std::string>
RatesOf(const std::string& standard)
{
    if (standard == "b")
    {
        return {"2", "1", "5.5", "11"};
    }
    if (standard == "n")
    {
        return {"6.5", "13", "19.5", "26", "39", "52", "58.5", "65"};
    }
    return {"6", "9", "12", "18", "24", "36", "48", "54"};
}

/// ns-3 ignores the lines of a node that does not exist, so the count must come from the trace.
uint32_t
CountTraceNodes(const std::string& path)
{
    std::ifstream file(path);
    if (!file)
    {
        throw std::invalid_argument("cannot read " + path);
    }
    const std::string prefix = "$node_(";
    std::set<double> nodes;
    for (std::string line; std::getline(file, line);)
    {
        const std::size_t start = line.find(prefix);
        if (start != std::string::npos && start < line.find('#'))
        {
            const std::size_t digits = start + prefix.size();
            nodes.insert(
                ParseNumber(line.substr(digits, line.find(')', digits) - digits)).value_or(-1));
        }
    }
    if (nodes.empty() || *nodes.begin() != 0 ||
        *nodes.rbegin() + 1 != static_cast<double>(nodes.size()))
    {
        throw std::invalid_argument(path + " must move nodes numbered from 0 without gaps");
    }
    return nodes.size();
}

} // namespace

Scenario::Scenario(const ScenarioInput& input)
    : ScenarioInput(input)
{
    keys.Default("seed", std::to_string(RngSeedManager::GetRun()));
    ResolveNetwork();
    ResolveRouting();
    ResolveRate();
    if (keys.Whole("flows") > 0 && ids.size() < 2)
    {
        throw std::invalid_argument("flows need two nodes; set flows=0");
    }
    if (keys.Whole("flows") > 0 && keys.Number("traffic_start") >= keys.Number("duration"))
    {
        notes.push_back("no packet is offered, as traffic_start=" + keys.Text("traffic_start") +
                        " is not before duration=" + keys.Text("duration"));
    }
}

void
Scenario::Forbid(const std::vector<std::string>& others, const std::string& because)
{
    const ScenarioInput defaults;
    for (const std::string& other : others)
    {
        if (keys.Text(other) != defaults.keys.Text(other))
        {
            throw std::invalid_argument(
                std::string(other).append(" cannot be combined with ").append(because));
        }
        keys.Clear(other);
    }
}

void
Scenario::Ignore(const std::vector<std::string>& names)
{
    const ScenarioInput defaults;
    for (const std::string& name : names)
    {
        if (keys.Text(name) != defaults.keys.Text(name) && keys.Text(name) != "hops")
        {
            notes.push_back(name + " has no effect on protocol=" + Variant().name);
        }
        keys.Set(name, "");
    }
}

void
Scenario::ResolveNetwork()
{
    std::optional<uint32_t> count;
    if (keys.Has("topology"))
    {
        Forbid({"mobility", "degree", "area", "speed", "pause", "channel", "range"},
               "topology, which fixes the links");
        topology = Topology::ReadCsv(keys.Text("topology"));
        ids = topology->ids;
        count = ids.size();
    }
    else if (keys.Has("mobility"))
    {
        Forbid({"degree", "area", "speed", "pause"}, "mobility, which places and moves the nodes");
        count = CountTraceNodes(keys.Text("mobility"));
    }
    keys.Default("nodes", std::to_string(count.value_or(50)));
    if (count && *count != keys.Whole("nodes"))
    {
        throw std::invalid_argument("nodes=" + keys.Text("nodes") + " does not match the file's " +
                                    std::to_string(*count));
    }
    if (!count)
    {
        ResolveArea();
    }
    while (ids.size() < keys.Whole("nodes"))
    {
        ids.push_back(std::to_string(ids.size()));
    }

    if (!topology && keys.Text("link_metrics") == "given")
    {
        throw std::invalid_argument("link_metrics=given needs a topology file");
    }
    if (keys.Flag("link_loss") && !(topology && topology->Has("etx")))
    {
        throw std::invalid_argument("link_loss=true needs a topology file that gives link quality");
    }
}

void
Scenario::ResolveArea()
{
    const double covered = keys.Number("nodes") * M_PI * std::pow(keys.Number("range"), 2);
    if (!keys.Has("area"))
    {
        keys.Default("degree", "15");
        width = height = std::sqrt(covered / keys.Number("degree"));
    }
    else
    {
        const auto sides = Split(keys.Text("area"), 'x');
        width = sides.size() == 2 ? ParseNumber(sides[0]).value_or(0) : 0;
        height = sides.size() == 2 ? ParseNumber(sides[1]).value_or(0) : 0;
        if (std::min(width, height) < 1 || std::max(width, height) > 1e7)
        {
            throw std::invalid_argument(
                "area must be width x height in metres, such as 1500x300, not '" +
                keys.Text("area") + "'");
        }
        const double degree = covered / (width * height);
        // Both are allowed if they agree, so that a resolved scenario can be run again.
        if (keys.Has("degree") && std::abs(keys.Number("degree") / degree - 1) > 1e-9)
        {
            throw std::invalid_argument("give degree or area, not both");
        }
        keys.Default("degree", Json::NumberText(degree));
    }
    keys.Set("area", Json::NumberText(width) + "x" + Json::NumberText(height));
}

void
Scenario::ResolveRouting()
{
    // Names are checked even where they have no effect.
    MakeMetric(keys.Has("metric") ? keys.Text("metric") : "hops");
    const auto needsValues = [&](const char* key) {
        return keys.Has(key) && (MakeSelector(keys.Text(key))->Needs() & Selector::VALUES) != 0;
    };
    needsValues("selector");

    const ProtocolVariant& variant = Variant();
    if (variant.family != ProtocolVariant::OLSR)
    {
        Ignore({"metric", "flooding_selector", "advertised_selector", "convergence"});
        if (variant.family != ProtocolVariant::AODV)
        {
            Ignore({"selector"});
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
    if (keys.Text("link_metrics") == "given")
    {
        topology->ToGraph(keys.Text("metric")); // throws if it lacks them
    }
}

void
Scenario::ResolveRate()
{
    std::vector<std::string> rates = RatesOf(keys.Text("standard"));
    keys.Default("rate", rates.front());
    if (const auto number = ParseNumber(keys.Text("rate")))
    {
        keys.Set("rate", Json::NumberText(*number));
    }
    rates.emplace_back("auto");
    if (std::find(rates.begin(), rates.end(), keys.Text("rate")) == rates.end())
    {
        ThrowUnknown("802.11" + keys.Text("standard") + " rate", keys.Text("rate"), rates);
    }
}

const ProtocolVariant&
Scenario::Variant() const
{
    const auto& variants = ProtocolVariants();
    return *std::find_if(variants.begin(), variants.end(), [this](const ProtocolVariant& variant) {
        return keys.Text("protocol") == variant.name;
    });
}

std::string
Scenario::DataMode() const
{
    const std::string& standard = keys.Text("standard");
    const std::string& rate = keys.Text("rate");
    if (standard == "n")
    {
        const auto rates = RatesOf(standard);
        return "HtMcs" +
               std::to_string(std::find(rates.begin(), rates.end(), rate) - rates.begin());
    }
    const std::string family = standard == "a" ? "Ofdm" : standard == "g" ? "ErpOfdm" : "Dsss";
    return family + "Rate" + (rate == "5.5" ? "5_5" : rate) + "Mbps";
}

std::string
Scenario::BasicMode() const
{
    const std::string& standard = keys.Text("standard");
    return standard == "a"   ? "OfdmRate6Mbps"
           : standard == "b" ? "DsssRate1Mbps"
                             : "ErpOfdmRate6Mbps";
}

Json
Scenario::ToJson() const
{
    Json json = keys.ToJson();
    for (const auto& [name, value] : attributes.GetAll())
    {
        json.Add(name, value);
    }
    return json;
}

} // namespace ns3::relay
