// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/common/relay-expiring-map.h"
#include "relay-scenario-parts.h"

#include "ns3/arp-cache.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/mobility-model.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/yans-wifi-channel.h"
#include "ns3/yans-wifi-helper.h"

#include <unordered_map>

namespace ns3::relay
{

namespace
{

/// A signal is strong on the links of a topology, and absent anywhere else.
class LinkListLossModel : public PropagationLossModel
{
  public:
    LinkListLossModel(const Topology& topology, const NodeContainer& nodes, bool lossy)
    {
        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            m_indices[PeekPointer(nodes.Get(i)->GetObject<MobilityModel>())] = i;
        }
        for (const Topology::Link& link : topology.links)
        {
            m_quality[PairKey(link.source, link.target)] = lossy ? link.quality.value_or(1) : 1;
            m_quality[PairKey(link.target, link.source)] = lossy ? link.qualityBack.value_or(1) : 1;
        }
    }

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override
    {
        const auto link =
            m_quality.find(PairKey(m_indices.at(PeekPointer(a)), m_indices.at(PeekPointer(b))));
        const bool arrives = link != m_quality.end() &&
                             (link->second >= 1 || m_random->GetValue(0, 1) < link->second);
        return arrives ? txPowerDbm - 60 : -1000;
    }

    int64_t DoAssignStreams(int64_t stream) override
    {
        m_random->SetStream(stream);
        return 1;
    }

    std::unordered_map<const MobilityModel*, uint32_t> m_indices;
    std::unordered_map<uint64_t, double> m_quality;
    Ptr<UniformRandomVariable> m_random = CreateObject<UniformRandomVariable>();
};

void
FillArpCaches(const NetDeviceContainer& devices, const Ipv4InterfaceContainer& interfaces)
{
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const Ptr<ArpCache> cache =
            devices.Get(i)->GetNode()->GetObject<Ipv4L3Protocol>()->GetInterface(1)->GetArpCache();
        for (uint32_t other = 0; other < devices.GetN(); ++other)
        {
            ArpCache::Entry* entry = cache->Add(interfaces.GetAddress(other));
            entry->SetMacAddress(devices.Get(other)->GetAddress());
            entry->MarkPermanent();
        }
    }
}

/// What trades detail for time.
class SpeedPart : public ScenarioPart
{
public:
std::vector<Key> Keys() const override
{
return {
        Key::Choice("arp", {"dynamic", "static"}, "static fills all ARP caches beforehand"),
};
}

void Install(Network& network) override
{
if (network.scenario.keys.Text("arp") == "static") { FillArpCaches(network.devices, network.interfaces); }
}

};

} // namespace

std::unique_ptr<WifiPhyHelper>
MakePhyHelper(const Network& network)
{
const Scenario& scenario = network.scenario;
const auto channel = CreateObject<YansWifiChannel>();
if (scenario.topology)
{
channel->SetPropagationLossModel(CreateObject<LinkListLossModel>(*scenario.topology, network.nodes, scenario.keys.Flag("link_loss")));
}
else { channel->SetPropagationLossModel(MakeLossModel(scenario)); }
channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
channel->AssignStreams(CHANNEL_STREAMS);
auto phy = std::make_unique<YansWifiPhyHelper>();
phy->SetChannel(channel);
return phy;
}

std::unique_ptr<ScenarioPart>
MakeSpeedPart()
{
return std::make_unique<SpeedPart>();
}

} // namespace ns3::relay
