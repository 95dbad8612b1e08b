// SPDX-License-Identifier: GPL-2.0-only

// Energy-aware relays. Batteries start between half full and full. QoS MPR chooses its relays by
// the energy that their HELLOs report, so they have more of it than RFC 3626's.

#include "ns3/core-module.h"
#include "ns3/relay-module.h"

#include <iostream>

using namespace ns3;

namespace
{

void
Simulate(const std::string& selector)
{
    RelayScenarioHelper scenario;
    scenario.Set("protocol", "olsr");
    scenario.Set("selector", selector);
    scenario.Set("metric", "energy");
    scenario.Set("nodes", "20");
    scenario.Set("flows", "0");
    scenario.Set("duration", "15");
    scenario.Set("ns3::relay::LinkMetric::Resolution", "0.05");
    scenario.Run();

    const NodeContainer nodes = scenario.GetNodes();
    const auto gauge = CreateObject<relay::EnergyMetric>();
    double joules = 0;
    uint32_t choices = 0;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto olsr = nodes.Get(i)->GetObject<relay::OlsrRoutingProtocol>();
        const uint32_t chosenBy = olsr->GetMprSelectors().size();
        joules += chosenBy * gauge->MeasureNode(nodes.Get(i));
        choices += chosenBy;
    }
    std::cout << selector << ": a chosen relay has " << joules / choices << " J on average\n";
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    Simulate("mpr");
    Simulate("qos-mpr");
}
