// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/common/relay-expiring-map.h"
#include "relay-scenario-parts.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/wifi-radio-energy-model-helper.h"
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

// Releases up to 3.35 name the band in the standard.
template <typename Standard>
auto
StandardN(int /*preferred*/) -> decltype(Standard::WIFI_STANDARD_80211n)
{
    return Standard::WIFI_STANDARD_80211n;
}

template <typename Standard>
Standard
StandardN(double /*fallback*/)
{
    return Standard::WIFI_STANDARD_80211n_2_4GHZ;
}

WifiStandard
StandardOf(const std::string& letter)
{
    if (letter == "n")
    {
        return StandardN<WifiStandard>(0);
    }
    return letter == "a"   ? WIFI_STANDARD_80211a
           : letter == "b" ? WIFI_STANDARD_80211b
                           : WIFI_STANDARD_80211g;
}

/// Sets the power at which the mean signal at `range` is just what a receiver locks on to.
void
CalibratePower(const Scenario& scenario, const PropagationLossModel& meanLoss)
{
    constexpr double PREAMBLE_THRESHOLD_DBM = -82;
    const auto here = CreateObject<ConstantPositionMobilityModel>();
    const auto edge = CreateObject<ConstantPositionMobilityModel>();
    edge->SetPosition(Vector(scenario.keys.Number("range"), 0, 0));
    const DoubleValue power(PREAMBLE_THRESHOLD_DBM - meanLoss.CalcRxPower(0, here, edge));
    scenario.attributes.Prefer("ns3::WifiPhy::TxPowerStart", power);
    scenario.attributes.Prefer("ns3::WifiPhy::TxPowerEnd", power);
}

Ptr<PropagationLossModel>
MakeLossModel(const Scenario& scenario, const NodeContainer& nodes)
{
    const KeyValues& keys = scenario.keys;
    if (scenario.topology)
    {
        return CreateObject<LinkListLossModel>(*scenario.topology, nodes, keys.Flag("link_loss"));
    }
    const std::string& channel = keys.Text("channel");
    if (channel == "disk")
    {
        return CreateObjectWithAttributes<RangePropagationLossModel>(
            "MaxRange",
            DoubleValue(keys.Number("range")));
    }

    const DoubleValue frequency(keys.Text("standard") == "a" ? 5.18e9 : 2.412e9);
    Ptr<PropagationLossModel> loss;
    if (channel == "friis")
    {
        scenario.attributes.Prefer("ns3::FriisPropagationLossModel::Frequency", frequency);
        loss = CreateObject<FriisPropagationLossModel>();
    }
    else if (channel == "two-ray")
    {
        scenario.attributes.Prefer("ns3::TwoRayGroundPropagationLossModel::Frequency", frequency);
        scenario.attributes.Prefer("ns3::TwoRayGroundPropagationLossModel::HeightAboveZ",
                                   DoubleValue(1.5));
        loss = CreateObject<TwoRayGroundPropagationLossModel>();
    }
    else
    {
        loss = CreateObject<LogDistancePropagationLossModel>();
    }
    CalibratePower(scenario, *loss);
    if (channel == "fading")
    {
        loss->SetNext(CreateObject<NakagamiPropagationLossModel>());
    }
    return loss;
}

} // namespace

NetDeviceContainer
InstallRadios(const Scenario& scenario, const NodeContainer& nodes)
{
    const KeyValues& keys = scenario.keys;
    const auto channel = CreateObject<YansWifiChannel>();
    channel->SetPropagationLossModel(MakeLossModel(scenario, nodes));
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    channel->AssignStreams(CHANNEL_STREAMS);
    YansWifiPhyHelper phy;
    phy.SetChannel(channel);

    WifiHelper wifi;
    wifi.SetStandard(StandardOf(keys.Text("standard")));
    scenario.attributes.Prefer("ns3::WifiRemoteStationManager::NonUnicastMode",
                               StringValue(scenario.BasicMode()));
    if (keys.Text("rate") == "auto")
    {
        wifi.SetRemoteStationManager(keys.Text("standard") == "n" ? "ns3::MinstrelHtWifiManager"
                                                                  : "ns3::MinstrelWifiManager");
    }
    else
    {
        scenario.attributes.Prefer("ns3::ConstantRateWifiManager::ControlMode",
                                   StringValue(scenario.BasicMode()));
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue(scenario.DataMode()));
    }
    WifiMacHelper mac;
    mac.SetType("ns3::AdhocWifiMac");
    if (keys.Text("standard") == "n")
    {
        // Under block acknowledgement a lost link never shows as a frame out of retries.
        TypeId ignored;
        const std::string owner = TypeId::LookupByNameFailSafe("ns3::RegularWifiMac", &ignored)
                                      ? "ns3::RegularWifiMac"
                                      : "ns3::WifiMac";
        scenario.attributes.Prefer(owner + "::BE_MaxAmpduSize", UintegerValue(0));
    }

    NetDeviceContainer devices = wifi.Install(phy, mac, nodes);
    wifi.AssignStreams(devices, WIFI_STREAMS);
    if (keys.Has("pcap"))
    {
        phy.SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
        phy.EnablePcap(keys.Text("pcap"), devices);
    }
    return devices;
}

void
InstallBatteries(const Scenario& scenario, const NetDeviceContainer& devices)
{
    if (!scenario.keys.Has("battery"))
    {
        return;
    }
    const auto share = CreateObject<UniformRandomVariable>();
    share->SetStream(BATTERY_STREAMS);
    BasicEnergySourceHelper battery;
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        battery.Set("BasicEnergySourceInitialEnergyJ",
                    DoubleValue(scenario.keys.Number("battery") * share->GetValue(0.5, 1)));
        WifiRadioEnergyModelHelper().Install(devices.Get(i),
                                             battery.Install(devices.Get(i)->GetNode()).Get(0));
    }
}

} // namespace ns3::relay
