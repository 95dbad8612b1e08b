// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/random-variable-stream.h"


namespace ns3::relay
{

namespace
{

/// The flows that are offered.
class TrafficPart : public ScenarioPart
{
public:
std::vector<Key> Keys() const override
{
return {
        {"flows", Key::WHOLE, "10", "UDP flows between random pairs", "", 0, 100000},
        {"packet_size", Key::WHOLE, "512", "UDP payload", "B", 1, 65507},
        {"packet_rate", Key::REAL, "4", "packets of each flow", "1/s", 0.0001, 1e6},
        {"traffic_start", Key::REAL, "15", "when the flows begin", "s", 0, 1e6},
};
}

void Resolve(Scenario& scenario) override
{
const KeyValues& keys = scenario.keys;
    if (keys.Whole("flows") > 0 && scenario.ids.size() < 2)
    {
        throw std::invalid_argument("flows need two nodes; set flows=0");
    }
    if (keys.Whole("flows") > 0 && keys.Number("traffic_start") >= keys.Number("duration"))
    {
        scenario.notes.push_back("no packet is offered, as traffic_start=" + keys.Text("traffic_start") +
                        " is not before duration=" + keys.Text("duration"));
    }
}

void Install(Network& network) override
{
    const KeyValues& keys = network.scenario.keys;
    const NodeContainer& nodes = network.nodes;
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(TRAFFIC_STREAMS);
    const double rate = keys.Number("packet_rate");
    for (uint32_t flow = 0; flow < keys.Whole("flows"); ++flow)
    {
        const uint32_t source = random->GetInteger(0, nodes.GetN() - 1);
        const uint32_t destination =
            (source + random->GetInteger(1, nodes.GetN() - 1)) % nodes.GetN();
        // Each flow starts somewhere within its first interval, so that flows do not march in step.
        const Time start = Seconds(keys.Number("traffic_start") + random->GetValue(0, 1 / rate));
        network.flows.emplace_back(source, destination);
network.stats.AddFlow(nodes.Get(source),
                               nodes.Get(destination),
                               keys.Whole("packet_size"),
                               rate,
                               start,
                               Seconds(keys.Number("duration")));
    }
}

};

} // namespace

std::unique_ptr<ScenarioPart>
MakeTrafficPart()
{
return std::make_unique<TrafficPart>();
}

} // namespace ns3::relay
