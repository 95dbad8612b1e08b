// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/wifi-radio-energy-model-helper.h"


namespace ns3::relay
{

namespace
{

/// A battery for each radio.
class BatteryPart : public ScenarioPart
{
public:
std::vector<Key> Keys() const override
{
return {
        {"battery",
         Key::REAL,
         "",
         "each node starts with 50-100% of this; 1000 for metric=energy",
         "J",
         0.001,
         1e6},
};
}

void Install(Network& network) override
{
const Scenario& scenario = network.scenario;
const NetDeviceContainer& devices = network.devices;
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

};

} // namespace

std::unique_ptr<ScenarioPart>
MakeBatteryPart()
{
return std::make_unique<BatteryPart>();
}

} // namespace ns3::relay
