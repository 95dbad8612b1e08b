// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-helper.h"

#include "relay-scenario-parts.h"

#include "ns3/mobility-model.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"

#include <chrono>

namespace ns3
{

using namespace relay;

struct RelayScenarioHelper::Parts
{
    ScenarioInput input;
    std::optional<Scenario> scenario; ///< once built
    double range = 0;
    Graph links; ///< of a topology file
    NodeContainer nodes;
    NetDeviceContainer devices;
    Ipv4InterfaceContainer interfaces;
    RelayStatsHelper stats;
    std::optional<RelayConvergenceMonitor> convergence;
    double wallSeconds = 0;
};

RelayScenarioHelper::RelayScenarioHelper()
    : m_parts(std::make_unique<Parts>())
{
}

RelayScenarioHelper::~RelayScenarioHelper() = default;

void
RelayScenarioHelper::Set(const std::string& key, const std::string& value)
{
    if (m_parts->scenario)
    {
        throw std::invalid_argument("set " + key + " before the scenario is built");
    }
    m_parts->input.Set(key, value);
}

std::string
RelayScenarioHelper::Get(const std::string& key) const
{
    return m_parts->scenario ? m_parts->scenario->keys.Text(key)
                             : Scenario(m_parts->input).keys.Text(key);
}

void
RelayScenarioHelper::Build()
{
    BuildWith(nullptr);
}

void
RelayScenarioHelper::Build(const Ipv4RoutingHelper& routing)
{
    BuildWith(&routing);
}

void
RelayScenarioHelper::BuildWith(const Ipv4RoutingHelper* routing)
{
    Parts& parts = *m_parts;
    if (parts.scenario || !Now().IsZero())
    {
        throw std::invalid_argument(
            "a scenario is built once, at time zero; call Simulator::Destroy between scenarios");
    }
    Scenario& scenario = parts.scenario.emplace(parts.input);
    for (const char* key :
         {"protocol", "metric", "selector", "flooding_selector", "advertised_selector"})
    {
        if (routing)
        {
            scenario.keys.Clear(key); // so that the result does not claim them
        }
    }
    Simulator::ScheduleDestroy(&RngSeedManager::SetRun, RngSeedManager::GetRun());
    RngSeedManager::SetRun(scenario.keys.Whole("seed"));
    scenario.attributes.Apply();

    parts.links = scenario.topology ? scenario.topology->ToGraph() : Graph();
    parts.range = scenario.topology ? 0 : scenario.keys.Number("range");
    parts.nodes.Create(scenario.ids.size());
    InstallMobility(scenario, parts.nodes);
    parts.devices = InstallRadios(scenario, parts.nodes);
    InstallBatteries(scenario, parts.devices);
    parts.interfaces = InstallInternet(scenario, parts.nodes, parts.devices, routing);
    parts.stats.Install(parts.nodes);
    AddFlows();
    if (scenario.keys.Flag("convergence"))
    {
        parts.convergence.emplace(parts.nodes,
                                  [this](uint32_t a, uint32_t b) { return InRange(a, b); });
    }
}

void
RelayScenarioHelper::AddFlows()
{
    const KeyValues& keys = m_parts->scenario->keys;
    const NodeContainer& nodes = m_parts->nodes;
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
        m_parts->stats.AddFlow(nodes.Get(source),
                               nodes.Get(destination),
                               keys.Whole("packet_size"),
                               rate,
                               start,
                               Seconds(keys.Number("duration")));
    }
}

RelayStats
RelayScenarioHelper::Run()
{
    const auto started = std::chrono::steady_clock::now();
    if (!m_parts->scenario)
    {
        Build();
    }
    Simulator::Stop(Seconds(m_parts->scenario->keys.Number("duration")) - Now());
    Simulator::Run();
    m_parts->wallSeconds +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
    return m_parts->stats.GetStats();
}

std::string
RelayScenarioHelper::ToJson() const
{
    const Parts& parts = Built();
    Json result = Json::Object().Add("scenario", parts.scenario->ToJson());
    AddStats(result, parts.stats.GetStats());
    result.Add("wall_s", parts.wallSeconds);
    if (parts.convergence)
    {
        result.Add("convergence", relay::ToJson(parts.convergence->GetResult()));
    }
    if (parts.scenario->keys.Flag("dump"))
    {
        result.Add("nodes", DumpNodes(*parts.scenario, parts.nodes, parts.interfaces));
    }
    return result.Text();
}

RelayScenarioHelper::Parts&
RelayScenarioHelper::Built() const
{
    if (!m_parts->scenario)
    {
        throw std::invalid_argument("call Build on the scenario first");
    }
    return *m_parts;
}

NodeContainer
RelayScenarioHelper::GetNodes() const
{
    return Built().nodes;
}

NetDeviceContainer
RelayScenarioHelper::GetDevices() const
{
    return Built().devices;
}

Ipv4InterfaceContainer
RelayScenarioHelper::GetInterfaces() const
{
    return Built().interfaces;
}

RelayStatsHelper&
RelayScenarioHelper::GetStatsHelper()
{
    return Built().stats;
}

bool
RelayScenarioHelper::InRange(uint32_t a, uint32_t b) const
{
    const Parts& parts = Built();
    if (parts.scenario->topology)
    {
        return parts.links.NeighborsOf(a).Contains(b);
    }
    return parts.nodes.Get(a)->GetObject<MobilityModel>()->GetDistanceFrom(
               parts.nodes.Get(b)->GetObject<MobilityModel>()) <= parts.range;
}

} // namespace ns3
