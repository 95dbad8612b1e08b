// SPDX-License-Identifier: GPL-2.0-only

// Writes a page that plays a script's run back. Node 1 relays a flow from 0 to 2, and drives away.
// Open the page, and click node 0 at 14 s: its link to node 1 is gone, but it does not know yet.
//
//   0 ---- 1 ---- 2
//    `---- 3 ----'

#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/relay-module.h"
#include "ns3/wifi-module.h"

#include <iostream>

using namespace ns3;

namespace
{

constexpr double RANGE = 100;

void
Place(const NodeContainer& nodes)
{
    const Vector places[] = {{0, 0, 0}, {80, 0, 0}, {160, 0, 0}, {80, -40, 0}};
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto model = CreateObject<ConstantVelocityMobilityModel>();
        model->SetPosition(places[i]);
        nodes.Get(i)->AggregateObject(model);
    }
    const auto driver = nodes.Get(1)->GetObject<ConstantVelocityMobilityModel>();
    const auto drive = &ConstantVelocityMobilityModel::SetVelocity;
    Simulator::Schedule(Seconds(10), drive, driver, Vector(0, 25, 0));
    Simulator::Schedule(Seconds(15), drive, driver, Vector());
}

NetDeviceContainer
InstallRadios(const NodeContainer& nodes)
{
    YansWifiChannelHelper channel;
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
    channel.AddPropagationLoss("ns3::RangePropagationLossModel", "MaxRange", DoubleValue(RANGE));
    YansWifiPhyHelper phy;
    phy.SetChannel(channel.Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager");
    return wifi.Install(phy, mac, nodes);
}

} // namespace

int
main(int argc, char* argv[])
{
    std::string page = "relay-replay.html";
    CommandLine command(__FILE__);
    command.AddValue("page", "the file to write", page);
    command.Parse(argc, argv);

    const NodeContainer nodes(4);
    Place(nodes);
    const NetDeviceContainer devices = InstallRadios(nodes);
    InternetStackHelper stack;
    stack.SetRoutingHelper(RelayOlsrHelper());
    stack.Install(nodes);
    Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);

    RelayStatsHelper stats;
    stats.Install(nodes);
    stats.SetRange(RANGE);
    stats.AddFlow(nodes.Get(0), nodes.Get(2), 512, 4, Seconds(8), Seconds(24));

    RelayReplayHelper replay;
    replay.Install(nodes, stats);
    Simulator::Stop(Seconds(25));
    Simulator::Run();
    replay.Write(page);

    const RelayStats result = stats.GetStats();
    std::cout << result.delivered << " of " << result.offered << " packets arrived; open " << page
              << "\n";
    Simulator::Destroy();
}
