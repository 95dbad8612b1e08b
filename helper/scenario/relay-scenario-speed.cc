// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/arp-cache.h"
#include "ns3/global-value.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/pointer.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/relay-link-list-loss-model.h"
#include "ns3/relay-wifi-phy-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/yans-wifi-channel.h"

namespace ns3::relay
{

namespace
{

Ptr<PropagationLossModel>
MakeListedLinks(const Network& network)
{
    const bool lossy = network.scenario.keys.Flag("link_loss");
    const auto list = CreateObject<LinkListLossModel>();
    for (const Topology::Link& link : network.scenario.topology->links)
    {
        const auto source = network.nodes.Get(link.source)->GetObject<MobilityModel>();
        const auto target = network.nodes.Get(link.target)->GetObject<MobilityModel>();
        list->AddArc(source, target, lossy ? link.quality.value_or(1) : 1);
        list->AddArc(target, source, lossy ? link.qualityBack.value_or(1) : 1);
    }
    return list;
}

/// What makes a run quicker.
class SpeedPart : public ScenarioPart
{
  public:
    std::vector<Key> Keys() const override
    {
        return {
            Key::Choice("arp", {"dynamic", "static"}, "static fills all ARP caches beforehand"),
            {"culling", Key::FLAG, "true", "skip radios out of reach; it changes no result"},
        };
    }

    void Prepare(const Scenario& /*scenario*/) override
    {
        // Events run in the same order under any scheduler. A script's own choice stands.
        StringValue chosen;
        GlobalValue::GetValueByName("SchedulerType", chosen);
        if (chosen.Get() == "ns3::MapScheduler")
        {
            Simulator::SetScheduler(ObjectFactory("ns3::PriorityQueueScheduler"));
        }
    }

    void Install(Network& network) override
    {
        if (network.scenario.keys.Text("arp") != "static")
        {
            return;
        }
        const Ptr<ArpCache> shared =
            network.nodes.Get(0)->GetObject<Ipv4L3Protocol>()->GetInterface(1)->GetArpCache();
        for (uint32_t i = 0; i < network.devices.GetN(); ++i)
        {
            ArpCache::Entry* entry = shared->Add(network.interfaces.GetAddress(i));
            entry->SetMacAddress(network.devices.Get(i)->GetAddress());
            entry->MarkPermanent();
        }
    }
};

} // namespace

void
ShareStaticArpCache(const Network& network)
{
    if (network.scenario.keys.Text("arp") != "static")
    {
        return;
    }
    // A full cache for each node would take memory that grows with the square of their number.
    const auto shared = CreateObject<ArpCache>();
    for (uint32_t i = 0; i < network.devices.GetN(); ++i)
    {
        const auto ip = network.nodes.Get(i)->GetObject<Ipv4L3Protocol>();
        ip->GetInterface(ip->AddInterface(network.devices.Get(i)))
            ->SetAttribute("ArpCache", PointerValue(shared));
    }
}

std::unique_ptr<WifiPhyHelper>
MakePhyHelper(const Network& network)
{
    const Scenario& scenario = network.scenario;
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(scenario.topology ? MakeListedLinks(network)
                                                       : MakeLossModel(scenario));
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    channel->AssignStreams(CHANNEL_STREAMS);
    std::unique_ptr<YansWifiPhyHelper> phy = scenario.keys.Flag("culling")
                                                 ? std::make_unique<RelayWifiPhyHelper>()
                                                 : std::make_unique<YansWifiPhyHelper>();
    phy->SetChannel(channel);
    return phy;
}

std::unique_ptr<ScenarioPart>
MakeSpeedPart()
{
    return std::make_unique<SpeedPart>();
}

} // namespace ns3::relay
