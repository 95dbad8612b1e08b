// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/double.h"
#include "ns3/mobility-helper.h"
#include "ns3/pointer.h"

#include <cmath>

namespace ns3::relay
{

namespace
{

constexpr double MAX_NODES = 20000;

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

void
ResolveArea(Scenario& scenario)
{
KeyValues& keys = scenario.keys;
double& width = scenario.width;
double& height = scenario.height;
    const double covered = keys.Number("nodes") * M_PI * std::pow(keys.Number("range"), 2);
    if (!keys.Has("area"))
    {
        keys.Default("degree", "15");
        width = height = std::sqrt(covered / keys.Number("degree"));
    }
    else
    {
        const auto sides = Split(keys.Text("area"), 'x');
        width = sides.size() == 2 ? ParseNumber(sides[0]).value_or(0) : 0;
        height = sides.size() == 2 ? ParseNumber(sides[1]).value_or(0) : 0;
        if (std::min(width, height) < 1 || std::max(width, height) > 1e7)
        {
            throw std::invalid_argument(
                "area must be width x height in metres, such as 1500x300, not '" +
                keys.Text("area") + "'");
        }
        const double degree = covered / (width * height);
        // Both are allowed if they agree, so that a resolved scenario can be run again.
        if (keys.Has("degree") && std::abs(keys.Number("degree") / degree - 1) > 1e-9)
        {
            throw std::invalid_argument("give degree or area, not both");
        }
        keys.Default("degree", Json::NumberText(degree));
    }
    keys.Set("area", Json::NumberText(width) + "x" + Json::NumberText(height));
}

/// How many nodes there are, and where they are when no trace says so.
class MobilityPart : public ScenarioPart
{
public:
std::vector<Key> Keys() const override
{
return {
        {"nodes",
         Key::WHOLE,
         "",
         "how many to place at random; 50 unless a file gives them",
         "",
         1,
         MAX_NODES},
        {"degree",
         Key::REAL,
         "",
         "sizes a square for so many neighbours; 15 unless area is given",
         "",
         1e-6,
         1e9},
        {"area", Key::TEXT, "", "width x height, such as 1500x300", "m"},
        {"speed", Key::REAL, "0", "random waypoint speed; 0 is static", "m/s", 0, 1000},
        {"pause", Key::REAL, "0", "random waypoint pause", "s", 0, 1e6},
};
}

void Resolve(Scenario& scenario) override
{
KeyValues& keys = scenario.keys;
std::vector<std::string>& ids = scenario.ids;
keys.Default("nodes", std::to_string(ids.empty() ? 50 : ids.size()));
if (ids.empty())
{
ResolveArea(scenario);
while (ids.size() < keys.Whole("nodes")) { ids.push_back(std::to_string(ids.size())); }
}
if (ids.size() != keys.Whole("nodes"))
{
throw std::invalid_argument("nodes=" + keys.Text("nodes") + " does not match the file's " + std::to_string(ids.size()));
}
}

void Install(Network& network) override
{
const Scenario& scenario = network.scenario;
const KeyValues& keys = scenario.keys;
const NodeContainer& nodes = network.nodes;
if (keys.Has("mobility")) { return; }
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

};

} // namespace

std::unique_ptr<ScenarioPart>
MakeMobilityPart()
{
return std::make_unique<MobilityPart>();
}

} // namespace ns3::relay
