// SPDX-License-Identifier: GPL-2.0-only

// QoS routing on a multi-rate network. Node 0 reaches node 2 directly, but only at a low rate.
// Hop count takes that link. Bandwidth measured from the radio prefers two fast hops.
//
//   0 ---- 22 m ---- 1 ---- 22 m ---- 2

#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mobility-module.h"
#include "ns3/relay-module.h"
#include "ns3/wifi-module.h"

#include <iostream>

using namespace ns3;

namespace
{

NetDeviceContainer
InstallRadios(const NodeContainer& nodes)
{
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(22));
    mobility.Install(nodes);

    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211a);
    wifi.SetRemoteStationManager("ns3::IdealWifiManager");
    return wifi.Install(phy, mac, nodes);
}

void
Simulate(const char* name, const RelayOlsrHelper& olsr)
{
    const NodeContainer nodes(3);
    const NetDeviceContainer devices = InstallRadios(nodes);
    InternetStackHelper stack;
    stack.SetRoutingHelper(olsr);
    stack.Install(nodes);
    const auto interfaces = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);

    RelayStatsHelper stats;
    stats.Install(nodes);
    stats.AddFlow(nodes.Get(0), nodes.Get(2), 1000, 20, Seconds(20), Seconds(25));
    Simulator::Stop(Seconds(26));
    Simulator::Run();
    const RelayStats result = stats.GetStats();

    const auto source = nodes.Get(0)->GetObject<relay::OlsrRoutingProtocol>();
    std::cout << name << ": " << result.delivered << " of " << result.offered << " packets in "
              << result.hopsMean << " hops; the route's value is "
              << source->GetRouteValue(interfaces.GetAddress(2)) << "\n";
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);
    Simulate("hop count", RelayOlsrHelper());

    RelayOlsrHelper olsr;
    olsr.SetAdvertisedSelector("ns3::relay::QansSelector");
    olsr.Set("Metric", StringValue("Bandwidth"));
    Simulate("bandwidth", olsr);
}
