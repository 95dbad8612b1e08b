// SPDX-License-Identifier: GPL-2.0-only

// Floods application data over 802.11, and then on the ideal channel with the same links.
//
//   ./ns3 run "relay-flood --nodes=60 --selectors=all,mpr,pdp,wu-li"

#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/relay-module.h"

#include <iomanip>
#include <iostream>
#include <sstream>

using namespace ns3;

namespace
{

void
Count(double* count, Ptr<const Packet> /*payload*/, Ipv4Address /*origin*/, uint32_t /*hops*/)
{
    ++*count;
}

relay::Graph
LinksOf(const RelayScenarioHelper& scenario)
{
    relay::Graph graph(scenario.GetNodes().GetN());
    for (uint32_t a = 0; a < graph.GetSize(); ++a)
    {
        for (uint32_t b = 0; b < a; ++b)
        {
            if (scenario.InRange(a, b))
            {
                graph.AddLink(a, b);
            }
        }
    }
    return graph;
}

void
Compare(const std::string& selector, uint32_t size)
{
    RelayScenarioHelper scenario;
    scenario.Set("nodes", std::to_string(size));
    scenario.Set("flows", "0");
    scenario.Set("duration", std::to_string(6 + 0.2 * size));
    scenario.Build(Ipv4StaticRoutingHelper());
    const NodeContainer nodes = scenario.GetNodes();

    // Each node floods once, when the HELLOs have settled.
    double sent = 0;
    double received = 0;
    RelayFloodHelper flood;
    flood.SetSelector(selector);
    flood.Install(nodes);
    for (uint32_t i = 0; i < size; ++i)
    {
        const Ptr<relay::FloodService> service = RelayFloodHelper::GetService(nodes.Get(i));
        service->TraceConnectWithoutContext("Tx", MakeBoundCallback(&Count, &sent));
        service->TraceConnectWithoutContext("Rx", MakeBoundCallback(&Count, &received));
        Simulator::ScheduleWithContext(i,
                                       Seconds(5 + 0.2 * i),
                                       &relay::FloodService::Send,
                                       service,
                                       Create<Packet>(200));
    }
    scenario.Run();

    const relay::Graph graph = LinksOf(scenario);
    const Ptr<relay::FloodRule> rule = relay::MakeFloodRule(selector);
    const auto ideal = rule ? relay::IdealChannel(graph, rule)
                            : relay::IdealChannel(graph, relay::MakeSelector(selector));
    double idealSent = 0;
    double idealReceived = 0;
    for (uint32_t source = 0; source < size; ++source)
    {
        const relay::FloodResult result = ideal.Flood(source);
        idealSent += static_cast<double>(result.transmitters.size());
        idealReceived += static_cast<double>(result.reached.size() - 1);
    }
    std::cout << std::fixed << std::setprecision(1) << selector << ": over 802.11 " << sent / size
              << " transmissions reach " << received / size << " nodes; ideally "
              << idealSent / size << " reach " << idealReceived / size << "\n";
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    uint32_t nodes = 25;
    std::string selectors = "all,mpr,pdp,wu-li";
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("nodes", "How many nodes", nodes);
    commandLine.AddValue("selectors", "Selectors or rules, with commas between", selectors);
    commandLine.Parse(argc, argv);

    std::istringstream names(selectors);
    for (std::string name; std::getline(names, name, ',');)
    {
        Compare(name, nodes);
    }
}
