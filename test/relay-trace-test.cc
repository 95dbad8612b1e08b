// SPDX-License-Identifier: GPL-2.0-only

#include "relay-test.h"

#include "ns3/mobility-model.h"
#include "ns3/ns2-mobility-helper.h"
#include "ns3/relay-presence.h"
#include "ns3/relay-scenario-helper.h"
#include "ns3/simulator.h"

#include <fstream>
#include <random>

namespace ns3::relay::testing
{

namespace
{

Suite g_traceSuite("relay-trace");

/// The nodes of a trace, which a test takes forward in time.
class TracedNodes : public RelayScenarioHelper
{
  public:
    TracedNodes(const std::string& path,
                const std::string& trace,
                const std::string& presence = "auto")
    {
        std::ofstream(path) << trace;
        Set("mobility", path);
        Set("presence", presence);
        Set("protocol", "aodv");
        Set("flows", "0");
        Build();
    }

    ~TracedNodes()
    {
        Simulator::Destroy();
    }

    static void RunUntil(double seconds)
    {
        Simulator::Stop(Seconds(seconds) - Simulator::Now());
        Simulator::Run();
    }

    Ptr<MobilityModel> Model(uint32_t node) const
    {
        return GetNodes().Get(node)->GetObject<MobilityModel>();
    }

    /// \return a digit for each node and second, taken in the middle of it: 1 if it is present
    std::vector<std::string> Attendance(int seconds) const
    {
        std::vector<std::string> rows(GetNodes().GetN());
        for (int second = 0; second < seconds; ++second)
        {
            RunUntil(second + 0.5);
            for (uint32_t node = 0; node < rows.size(); ++node)
            {
                rows[node] += Presence::IsPresent(GetNodes().Get(node)) ? '1' : '0';
            }
        }
        return rows;
    }
};

std::string
TracePlace(int node, double x, double y)
{
    return Text("$node_(", node, ") set X_ ", x, "\n$node_(", node, ") set Y_ ", y, "\n");
}

std::string
TraceLine(double time, int node, const std::string& command)
{
    return Text("$ns_ at ", time, " \"$node_(", node, ") ", command, "\"\n");
}

/// Where a node must be if it kept the course that it last announced.
struct DeadReckoning
{
    void Fix(Ptr<const MobilityModel> model)
    {
        time = Simulator::Now();
        from = model->GetPosition();
        velocity = model->GetVelocity();
    }

    Vector Now() const
    {
        const double t = (Simulator::Now() - time).GetSeconds();
        return from + Vector(velocity.x * t, velocity.y * t, velocity.z * t);
    }

    Time time;
    Vector from;
    Vector velocity;
};

RELAY_TEST(g_traceSuite, NodesFollowWhatTheTraceSaysAndAnnounceIt)
{
    struct Journey
    {
        std::string lines;
        std::vector<Vector> places; ///< at 1.5, 2.5 and 3.5 s, from a start at 10, 20, 30
    };

    const std::vector<Journey> journeys{
        {TraceLine(0, 0, "setdest 110 20 20") + TraceLine(2, 0, "setdest 50 20 20"),
         {{40, 20, 30}, {50, 20, 30}, {50, 20, 30}}},
        {TraceLine(2, 0, "setdest 999 9 0") + TraceLine(0, 0, "setdest 110 20 20"),
         {{40, 20, 30}, {50, 20, 30}, {50, 20, 30}}},
        {TraceLine(1, 0, "setdest 10 20 110 40"), {{10, 20, 50}, {10, 20, 90}, {10, 20, 110}}},
        {TraceLine(0, 0, "setdest 10 120 10") + TraceLine(2, 0, "set X_ 500") +
             TraceLine(3, 0, "setdest 0 40 4"),
         {{10, 35, 30}, {500, 40, 30}, {498, 40, 30}}},
        {TraceLine(2, 0, "setdest 7 8 1e300"), {{10, 20, 30}, {7, 8, 30}, {7, 8, 30}}},
        {TraceLine(1e12, 0, "setdest 9 9 1"), {{10, 20, 30}, {10, 20, 30}, {10, 20, 30}}},
        {TraceLine(1, 0, "setdest 900 900 1e-9"), {{10, 20, 30}, {10, 20, 30}, {10, 20, 30}}},
        {TraceLine(1, 0, "waypoint 10 20 30") + TraceLine(2, 0, "waypoint 10 20 30") +
             TraceLine(3, 0, "waypoint 30 0 0") + TraceLine(3, 0, "waypoint 1 2 3"),
         {{10, 20, 30}, {20, 10, 15}, {1, 2, 3}}},
    };
    for (const Journey& journey : journeys)
    {
        Context(journey.lines);
        DeadReckoning reckoning;
        const TracedNodes nodes(CreateTempDirFilename("journey.tcl"),
                                TracePlace(0, 10, 20) + "$node_(0) set Z_ 30\n" + journey.lines);
        reckoning.Fix(nodes.Model(0));
        nodes.Model(0)->TraceConnectWithoutContext("CourseChange",
                                                   MakeCallback(&DeadReckoning::Fix, &reckoning));
        double time = 0.5;
        for (const Vector& place : journey.places)
        {
            TracedNodes::RunUntil(++time);
            EXPECT_BETWEEN(CalculateDistance(nodes.Model(0)->GetPosition(), place), 0, 1e-6);
            EXPECT_BETWEEN(CalculateDistance(reckoning.Now(), place), 0, 1e-6);
        }
    }
}

RELAY_TEST(g_traceSuite, AnOrdinaryTraceMovesAsUnderNs3sReader)
{
    std::mt19937 draws(7);
    std::string trace = TracePlace(0, 50, 50);
    for (int move = 0; move < 40; ++move)
    {
        const auto x = draws() % 100;
        const auto y = draws() % 100;
        trace += TraceLine(move * 0.7, 0, Text("setdest ", x, " ", y, " ", 1 + draws() % 150));
    }
    const std::string path = CreateTempDirFilename("ordinary.tcl");
    const TracedNodes nodes(path, trace);
    const NodeContainer twin(CreateObject<Node>());
    Ns2MobilityHelper(path).Install(twin.Begin(), twin.End());
    for (int step = 1; step < 100; ++step)
    {
        TracedNodes::RunUntil(step * 0.31);
        EXPECT_BETWEEN(nodes.Model(0)->GetDistanceFrom(twin.Get(0)->GetObject<MobilityModel>()),
                       0,
                       1e-4);
    }
}

RELAY_TEST(g_traceSuite, NodesArePresentWhenTheTraceSaysSo)
{
    const auto parked = [](int node, const std::vector<double>& times) {
        std::string lines = TracePlace(node, node, 0);
        for (double time : times)
        {
            lines += TraceLine(time, node, Text("setdest ", node, " 0 0"));
        }
        return lines;
    };
    const std::string sumo = parked(0, {0, 1, 2}) + parked(1, {1, 2, 3, 4});
    const std::string together = parked(0, {0, 1, 2}) + parked(1, {0, 1, 2, 3, 4});
    const std::string byHand = parked(0, {0}) + parked(1, {0}) + TraceLine(3, 1, "setdest 9 9 1");
    const std::string setdest = parked(0, {}) + parked(1, {}) + TraceLine(1, 1, "setdest 9 9 1") +
                                TraceLine(3, 1, "setdest 0 9 1");
    const std::string switched = setdest + TraceLine(0, 1, "switch OFF") +
                                 TraceLine(2, 1, "switch ON") + TraceLine(3, 1, "switch OFF") +
                                 TraceLine(5, 1, "switch ON") + TraceLine(1e12, 1, "switch OFF");
    const std::string activity = CreateTempDirFilename("activity.tcl");
    std::ofstream(activity) << "$ns_ at 0.0 \"$g(0) start\"; # SUMO-ID: bus\n"
                               "$ns_ at 3.0 \"$g(0) stop\"; # SUMO-ID: bus\n"
                               "$ns_ at 1.0 \"$g(1) start\"; # SUMO-ID: 0\n"
                               "$ns_ at 0 \"$g(1) stop\"; # SUMO-ID: 0\n";
    const std::vector<std::vector<std::string>> cases{
        {sumo, "auto", "110000", "011111"},
        {sumo, "trace", "110000", "011100"},
        {sumo, "always", "111111", "111111"},
        {sumo, activity, "111000", "011111"},
        {together, "auto", "110000", "111111"},
        {byHand, "auto", "111111", "111111"},
        {setdest, "auto", "111111", "111111"},
        {setdest, "trace", "111111", "011000"},
        {switched, "auto", "111111", "001001"},
        {switched, "trace", "111111", "001001"},
        {switched, "always", "111111", "111111"},
    };
    for (const auto& row : cases)
    {
        Context(row[0], row[1]);
        const TracedNodes nodes(CreateTempDirFilename("presence.tcl"), row[0], row[1]);
        EXPECT_EQ(nodes.Attendance(6), {row[2], row[3]});
    }
}

RELAY_TEST(g_traceSuite, AWrongLineIsNamed)
{
    const std::string path = CreateTempDirFilename("wrong.tcl");
    for (const char* command :
         {"setdest 9 9", "setdest 9 9 -1", "setdest 1e300 9 1", "switch", "set W_ 1"})
    {
        Context(command);
        EXPECT_ERROR(TracedNodes(path, TracePlace(0, 0, 0) + TraceLine(1, 0, command)),
                     "wrong.tcl:3: ");
    }
    EXPECT_ERROR(TracedNodes(path, TracePlace(1, 0, 0)), "without gaps");
}

} // namespace

} // namespace ns3::relay::testing
