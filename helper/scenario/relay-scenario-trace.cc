// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/mobility-model.h"
#include "ns3/ns2-mobility-helper.h"

#include <fstream>
#include <set>

namespace ns3::relay
{

namespace
{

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

/// A file that gives the nodes and moves them.
class TracePart : public ScenarioPart
{
public:
std::vector<Key> Keys() const override
{
return {
        {"mobility", Key::TEXT, "", "a movement trace in ns-2 format"},
};
}

void Resolve(Scenario& scenario) override
{
KeyValues& keys = scenario.keys;
if (!keys.Has("mobility")) { return; }
scenario.Forbid({"degree", "area", "speed", "pause"}, "mobility, which places and moves the nodes");
const uint32_t count = CountTraceNodes(keys.Text("mobility"));
for (uint32_t i = 0; i < count; ++i) { scenario.ids.push_back(std::to_string(i)); }
}

void Install(Network& network) override
{
const KeyValues& keys = network.scenario.keys;
if (!keys.Has("mobility")) { return; }
const NodeContainer& nodes = network.nodes;
        Ns2MobilityHelper(keys.Text("mobility")).Install(nodes.Begin(), nodes.End());
        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            if (!nodes.Get(i)->GetObject<MobilityModel>())
            {
                throw std::invalid_argument(keys.Text("mobility") +
                                            " has no line that ns-3 can read for node " +
                                            std::to_string(i));
            }
        }
}

};

} // namespace

std::unique_ptr<ScenarioPart>
MakeTracePart()
{
return std::make_unique<TracePart>();
}

} // namespace ns3::relay
