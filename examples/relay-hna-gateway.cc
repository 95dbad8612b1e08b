// SPDX-License-Identifier: GPL-2.0-only

// A gateway announces a wired network to the MANET with HNA messages.
//
//   MANET 10.0.0.0/16 ))) gateway ===== wire 192.168.1.0/24 ===== server

#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/point-to-point-module.h"
#include "ns3/relay-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    CommandLine(__FILE__).Parse(argc, argv);

    // OLSR routes the MANET. Static routing, asked after it, knows the gateway's wire.
    Ipv4ListRoutingHelper routing;
    routing.Add(RelayOlsrHelper(), 10);
    routing.Add(Ipv4StaticRoutingHelper(), 0);
    RelayScenarioHelper manet;
    manet.Set("nodes", "12");
    manet.Set("area", "700x100");
    manet.Set("flows", "0");
    manet.Set("duration", "26");
    manet.Build(routing);

    const Ptr<Node> gateway = manet.GetNodes().Get(0);
    const Ptr<Node> server = CreateObject<Node>();
    InternetStackHelper().Install(server);
    PointToPointHelper cable;
    cable.SetDeviceAttribute("DataRate", StringValue("100Mbps"));
    const auto wire =
        Ipv4AddressHelper("192.168.1.0", "255.255.255.0").Assign(cable.Install(gateway, server));
    Ipv4StaticRoutingHelper()
        .GetStaticRouting(server->GetObject<Ipv4>())
        ->SetDefaultRoute(wire.GetAddress(0), 1);

    const auto olsr = gateway->GetObject<relay::OlsrRoutingProtocol>();
    olsr->SetInterfaceExclusions({wire.Get(0).second});
    olsr->AddHostNetworkAssociation("192.168.1.0", "255.255.255.0");

    RelayStatsHelper& stats = manet.GetStatsHelper();
    stats.Install(server);
    for (uint32_t i = 1; i < manet.GetNodes().GetN(); ++i)
    {
        stats.AddFlow(manet.GetNodes().Get(i), server, 512, 1, Seconds(20 + 0.05 * i), Seconds(25));
    }
    const RelayStats result = manet.Run();
    std::cout << "the server got " << result.delivered << " of " << result.offered << " packets\n";
    Simulator::Destroy();
    return result.delivered == result.offered ? 0 : 1;
}
