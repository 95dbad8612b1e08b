# SPDX-License-Identifier: GPL-2.0-only
"""Builds an 802.11 chain by hand and sends packets along it, with OLSR and then with AODV."""

try:
    from ns3_relay import ns
except ModuleNotFoundError:  # in an ns-3 tree that was built with bindings
    from ns import ns


def send_along_chain(name: str, routing: ns.Ipv4RoutingHelper) -> None:
    nodes = ns.NodeContainer()
    nodes.Create(5)
    mobility = ns.MobilityHelper()
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", ns.DoubleValue(200))
    mobility.Install(nodes)

    channel = ns.YansWifiChannelHelper()
    channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel")
    channel.AddPropagationLoss("ns3::RangePropagationLossModel")  # 250 m
    phy = ns.YansWifiPhyHelper()
    phy.SetChannel(channel.Create())
    mac = ns.WifiMacHelper()
    mac.SetType("ns3::AdhocWifiMac")
    wifi = ns.WifiHelper()
    wifi.SetStandard(ns.WIFI_STANDARD_80211a)
    wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager")
    devices = wifi.Install(phy, mac, nodes)

    stack = ns.InternetStackHelper()
    stack.SetRoutingHelper(routing)
    stack.Install(nodes)
    ns.Ipv4AddressHelper(ns.Ipv4Address("10.1.0.0"), ns.Ipv4Mask("/16")).Assign(devices)

    stats = ns.RelayStatsHelper()
    stats.Install(nodes)
    stats.AddFlow(nodes.Get(0), nodes.Get(4), 512, 4, ns.Seconds(20), ns.Seconds(25))
    ns.Simulator.Stop(ns.Seconds(26))
    ns.Simulator.Run()
    result = stats.GetStats()
    print(f"{name}: {result.delivered} of {result.offered} packets in {result.hopsMean:g} hops")
    ns.Simulator.Destroy()


olsr = ns.RelayOlsrHelper()
olsr.SetAdvertisedSelector("ns3::relay::QansSelector")
olsr.Set("Metric", ns.StringValue("Bandwidth"))
send_along_chain("olsr-qans", olsr)

aodv = ns.RelayAodvHelper()
aodv.SetForwarderSelector("ns3::relay::ApdpSelector")
send_along_chain("aodv-apdp", aodv)
