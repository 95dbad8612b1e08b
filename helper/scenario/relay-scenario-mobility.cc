// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/ns2-mobility-helper.h"
#include "ns3/pointer.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

Ptr<PositionAllocator>
Anywhere(const Scenario& scenario, int64_t stream)
{
    const auto allocator = CreateObject<RandomRectanglePositionAllocator>();
    allocator->SetX(CreateObjectWithAttributes<UniformRandomVariable>("Min",
                                                                      DoubleValue(0),
                                                                      "Max",
                                                                      DoubleValue(scenario.width)));
    allocator->SetY(
        CreateObjectWithAttributes<UniformRandomVariable>("Min",
                                                          DoubleValue(0),
                                                          "Max",
                                                          DoubleValue(scenario.height)));
    allocator->AssignStreams(stream);
    return allocator;
}

/// Under a topology file positions decide nothing, and a ring makes a readable animation.
Ptr<PositionAllocator>
Ring(uint32_t nodes)
{
    constexpr double RADIUS = 50;
    const auto allocator = CreateObject<ListPositionAllocator>();
    for (uint32_t i = 0; i < nodes; ++i)
    {
        const double angle = 2 * M_PI * i / nodes;
        allocator->Add(Vector(RADIUS * (1 + std::cos(angle)), RADIUS * (1 + std::sin(angle)), 0));
    }
    return allocator;
}

PointerValue
Constant(double value)
{
    return PointerValue(
        CreateObjectWithAttributes<ConstantRandomVariable>("Constant", DoubleValue(value)));
}

} // namespace

void
InstallMobility(const Scenario& scenario, const NodeContainer& nodes)
{
    const KeyValues& keys = scenario.keys;
    if (keys.Has("mobility"))
    {
        Ns2MobilityHelper(keys.Text("mobility")).Install(nodes.Begin(), nodes.End());
        for (uint32_t i = 0; i < nodes.GetN(); ++i)
        {
            if (!nodes.Get(i)->GetObject<MobilityModel>())
            {
                throw std::invalid_argument(keys.Text("mobility") +
                                            " has no line that ns-3 can read for node " +
                                            std::to_string(i));
            }
        }
        return;
    }
    MobilityHelper mobility;
    mobility.SetPositionAllocator(scenario.topology ? Ring(nodes.GetN())
                                                    : Anywhere(scenario, PLACEMENT_STREAMS));
    if (!scenario.topology && keys.Number("speed") > 0)
    {
        mobility.SetMobilityModel("ns3::RandomWaypointMobilityModel",
                                  "Speed",
                                  Constant(keys.Number("speed")),
                                  "Pause",
                                  Constant(keys.Number("pause")),
                                  "PositionAllocator",
                                  PointerValue(Anywhere(scenario, MOBILITY_STREAMS)));
    }
    mobility.Install(nodes);
    mobility.AssignStreams(nodes, MOBILITY_STREAMS);
}

} // namespace ns3::relay
