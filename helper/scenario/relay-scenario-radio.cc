// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::relay
{

namespace
{

std::vector<std::string>
RatesOf(const std::string& standard)
{
    if (standard == "b")
    {
        return {"2", "1", "5.5", "11"};
    }
    if (standard == "n")
    {
        return {"6.5", "13", "19.5", "26", "39", "52", "58.5", "65"};
    }
    return {"6", "9", "12", "18", "24", "36", "48", "54"};
}

std::string
DataMode(const KeyValues& keys)
{
    const std::string& standard = keys.Text("standard");
    const std::string& rate = keys.Text("rate");
    if (standard == "n")
    {
        const auto rates = RatesOf(standard);
        return "HtMcs" +
               std::to_string(std::find(rates.begin(), rates.end(), rate) - rates.begin());
    }
    const std::string family = standard == "a" ? "Ofdm" : standard == "g" ? "ErpOfdm" : "Dsss";
    return family + "Rate" + (rate == "5.5" ? "5_5" : rate) + "Mbps";
}

std::string
BasicMode(const KeyValues& keys)
{
    const std::string& standard = keys.Text("standard");
    return standard == "a"   ? "OfdmRate6Mbps"
           : standard == "b" ? "DsssRate1Mbps"
                             : "ErpOfdmRate6Mbps";
}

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

/// The 802.11 devices and how their signals spread.
class RadioPart : public ScenarioPart
{
public:
std::vector<Key> Keys() const override
{
return {
        Key::Choice("channel", {"disk", "friis", "two-ray", "fading"}, "the propagation model"),
        {"range", Key::REAL, "250", "where the mean signal is just strong enough", "m", 1, 1e5},
        Key::Choice("standard", {"a", "b", "g", "n"}, "the 802.11 amendment"),
        {"rate",
         Key::TEXT,
         "",
         "a constant data rate, or auto; 6 for a and g, 2 for b, 6.5 for n",
         "Mb/s"},
        {"pcap", Key::TEXT, "", "path and prefix of a capture file for each node"},
};
}

void Resolve(Scenario& scenario) override
{
KeyValues& keys = scenario.keys;
    std::vector<std::string> rates = RatesOf(keys.Text("standard"));
    keys.Default("rate", rates.front());
    if (const auto number = ParseNumber(keys.Text("rate")))
    {
        keys.Set("rate", Json::NumberText(*number));
    }
    rates.emplace_back("auto");
    if (std::find(rates.begin(), rates.end(), keys.Text("rate")) == rates.end())
    {
        ThrowUnknown("802.11" + keys.Text("standard") + " rate", keys.Text("rate"), rates);
    }
}

void Install(Network& network) override
{
const Scenario& scenario = network.scenario;
    const KeyValues& keys = scenario.keys;
const std::unique_ptr<WifiPhyHelper> phy = MakePhyHelper(network);

    WifiHelper wifi;
    wifi.SetStandard(StandardOf(keys.Text("standard")));
    scenario.attributes.Prefer("ns3::WifiRemoteStationManager::NonUnicastMode",
                               StringValue(BasicMode(keys)));
    if (keys.Text("rate") == "auto")
    {
        wifi.SetRemoteStationManager(keys.Text("standard") == "n" ? "ns3::MinstrelHtWifiManager"
                                                                  : "ns3::MinstrelWifiManager");
    }
    else
    {
        scenario.attributes.Prefer("ns3::ConstantRateWifiManager::ControlMode",
                                   StringValue(BasicMode(keys)));
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue(DataMode(keys)));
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

    network.devices = wifi.Install(*phy, mac, network.nodes);
    wifi.AssignStreams(network.devices, WIFI_STREAMS);
    if (keys.Has("pcap"))
    {
        phy->SetPcapDataLinkType(WifiPhyHelper::DLT_IEEE802_11_RADIO);
        phy->EnablePcap(keys.Text("pcap"), network.devices);
    }
}

};

} // namespace

Ptr<PropagationLossModel>
MakeLossModel(const Scenario& scenario)
{
    const KeyValues& keys = scenario.keys;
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

std::unique_ptr<ScenarioPart>
MakeRadioPart()
{
return std::make_unique<RadioPart>();
}

} // namespace ns3::relay
