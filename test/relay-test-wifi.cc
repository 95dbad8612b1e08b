// SPDX-License-Identifier: GPL-2.0-only

#include "relay-test-wifi.h"

#include "../helper/scenario/relay-amendments.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/relay-routing-helper.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/spectrum-wifi-helper.h"
#include "ns3/string.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"

namespace ns3
{
namespace relay
{
namespace testing
{

WifiNetwork::WifiNetwork(uint32_t count, const WifiSetup& setup, const Ipv4RoutingHelper& routing)
{
    RngSeedManager::SetRun(setup.seed);
    nodes.Create(count);
    MobilityHelper().Install(nodes);
    for (uint32_t node = 0; node < count; ++node)
    {
        // A spectrum channel applies no loss between nodes in the same place.
        nodes.Get(node)->GetObject<MobilityModel>()->SetPosition({1.0 * node, 0, 0});
    }
    m_loss->SetDefaultLoss(300);

    WifiHelper wifi;
    wifi.SetStandard(FindAmendment(setup.standard).standard.value());
    if (setup.mode.empty())
    {
        wifi.SetRemoteStationManager("ns3::IdealWifiManager");
    }
    else
    {
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue(setup.mode));
    }
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    const auto install = [&](auto phy, auto channel) {
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        phy.SetChannel(channel);
        return wifi.Install(phy, mac, nodes);
    };
    NetDeviceContainer devices;
    if (setup.spectrum)
    {
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        channel->AddPropagationLossModel(m_loss);
        devices = install(SpectrumWifiPhyHelper(), channel);
    }
    else
    {
        const auto channel = CreateObject<YansWifiChannel>();
        channel->SetPropagationLossModel(m_loss);
        devices = install(YansWifiPhyHelper(), channel);
    }
    wifi.AssignStreams(devices, 1000);

    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(routing);
    stack.Install(nodes);
    stack.AssignStreams(nodes, 2000);
    RelayOlsrHelper().AssignStreams(nodes, 3000);
    RelayAodvHelper().AssignStreams(nodes, 4000);
    interfaces = Ipv4AddressHelper("10.1.0.0", "255.255.0.0").Assign(devices);
    stats.Install(nodes);
}

WifiNetwork::~WifiNetwork()
{
    Simulator::Destroy();
    RngSeedManager::SetRun(1);
}

void
WifiNetwork::SetLoss(uint32_t a, uint32_t b, double decibels, bool bothWays) const
{
    m_loss->SetLoss(nodes.Get(a)->GetObject<MobilityModel>(),
                    nodes.Get(b)->GetObject<MobilityModel>(),
                    decibels,
                    bothWays);
}

void
WifiNetwork::Flow(uint32_t from, uint32_t to, double perSecond, double seconds)
{
    stats.AddFlow(nodes.Get(from), nodes.Get(to), 1000, perSecond, Now(), Now() + Seconds(seconds));
}

} // namespace testing
} // namespace relay
} // namespace ns3
