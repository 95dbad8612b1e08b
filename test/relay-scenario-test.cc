// SPDX-License-Identifier: GPL-2.0-only

#include "relay-test.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/double.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4.h"
#include "ns3/mobility-model.h"
#include "ns3/olsr-helper.h"
#include "ns3/relay-presence.h"
#include "ns3/relay-protocols.h"
#include "ns3/relay-routing-helper.h"
#include "ns3/relay-scenario-helper.h"
#include "ns3/simulator.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-radio-energy-model-helper.h"

#include <utility>

namespace ns3::relay::testing
{

namespace
{

Suite g_scenarioSuite("relay-scenario");

/// A built scenario that ends with its scope.
struct BuiltScenario : RelayScenarioHelper
{
    explicit BuiltScenario(const std::string& keys)
    {
        std::istringstream words(keys);
        for (std::string word; words >> word;)
        {
            Set(word.substr(0, word.find('=')), word.substr(word.find('=') + 1));
        }
        Build();
    }

    ~BuiltScenario()
    {
        Simulator::Destroy();
    }

    Ptr<MobilityModel> Mobility(uint32_t node) const
    {
        return GetNodes().Get(node)->GetObject<MobilityModel>();
    }

    Ptr<WifiPhy> Phy(uint32_t node) const
    {
        return DynamicCast<WifiNetDevice>(GetDevices().Get(node))->GetPhy();
    }

    void LineUp(double metres) const
    {
        for (uint32_t i = 0; i < GetNodes().GetN(); ++i)
        {
            Mobility(i)->SetPosition(Vector(i * metres, 0, 0));
        }
    }

    void Send(uint32_t from, uint32_t to, double perSecond, double start, double stop)
    {
        GetStatsHelper().AddFlow(GetNodes().Get(from),
                                 GetNodes().Get(to),
                                 500,
                                 perSecond,
                                 Seconds(start),
                                 Seconds(stop));
    }

    void Absent(uint32_t node, double from, double until) const
    {
        Presence::Of(GetNodes().Get(node))->ScheduleAbsence(Seconds(from), Seconds(until));
    }

    /// \return whether a packet would leave by radio now, and not wait for a route
    bool HasRoute(uint32_t from, uint32_t to) const
    {
        Ipv4Header header;
        header.SetDestination(GetInterfaces().GetAddress(to));
        Socket::SocketErrno error{};
        const auto routing = GetNodes().Get(from)->GetObject<Ipv4>()->GetRoutingProtocol();
        const auto route = routing->RouteOutput(Create<Packet>(), header, nullptr, error);
        return route && route->GetOutputDevice() == GetDevices().Get(from);
    }

    double Field(const std::string& name) const
    {
        const std::string json = ToJson();
        return std::stod(json.substr(json.find(':', json.find('"' + name + '"')) + 1));
    }
};

void
AdvanceTo(double seconds)
{
    Simulator::Stop(Seconds(seconds) - Now());
    Simulator::Run();
}

void
CountFrame(uint32_t* count, Ptr<const Packet> /*frame*/)
{
    ++*count;
}

void
AddBusyTime(Time* busy, Time /*start*/, Time duration, WifiPhyState state)
{
    *busy += state == WifiPhyState::CCA_BUSY ? duration : Time(0);
}

void
LogPresence(std::string* log, Ptr<Node> node, bool present)
{
    *log += Text(node->GetId(), present ? " up " : " down ", Now().GetMilliSeconds(), "\n");
}

std::string
HistoryOf(const std::string& keys)
{
    BuiltScenario scenario(
        keys +
        " nodes=5 degree=3 speed=5-50 failures=0.4 selfish=0.2 flows=3 traffic_start=1 duration=3");
    std::string history;
    for (uint32_t i = 0; i < 5; ++i)
    {
        Presence::Of(scenario.GetNodes().Get(i))
            ->TraceConnectWithoutContext("Change", MakeBoundCallback(&LogPresence, &history));
    }
    for (const RelayStats::Flow& flow : scenario.Run().flows)
    {
        history +=
            Text(flow.source, ">", flow.destination, " ", flow.start, " ", flow.offered, "\n");
    }
    for (uint32_t i = 0; i < 5; ++i)
    {
        history += Text(scenario.Mobility(i)->GetPosition(), "\n");
    }
    return history;
}

RELAY_TEST(g_scenarioSuite, OneSeedGivesAllProtocolsTheSameHistory)
{
    for (const std::string movement : {"waypoint", "steady-waypoint", "gauss-markov"})
    {
        const std::string keys = "movement=" + movement + " protocol=";
        const std::string first = HistoryOf(keys + "olsr");
        EXPECT(first.find("down") != std::string::npos);
        EXPECT(HistoryOf(keys + "olsr seed=2") != first);
        for (const char* protocol : {"aodv-pdp", "ns3-olsr", "ns3-aodv", "ns3-dsdv", "ns3-dsr"})
        {
            Context(movement, " ", protocol);
            EXPECT_EQ(HistoryOf(keys + protocol), first);
        }
    }
}

RELAY_TEST(g_scenarioSuite, ANodeReturnsWithNoRoutesAndFindsThemAgain)
{
    for (const std::string protocol : {"olsr", "aodv", "ns3-olsr", "ns3-aodv", "ns3-dsdv"})
    {
        Context(protocol);
        BuiltScenario scenario("nodes=3 flows=0 ns3::relay::AodvRoutingProtocol::RebootWait=false "
                               "ns3::dsdv::RoutingProtocol::PeriodicUpdateInterval=2s protocol=" +
                               protocol);
        scenario.LineUp(200);
        scenario.Send(0, 2, 2, 7, 40);
        // Too short for any entry to expire. The second return replaces a replacement.
        for (const double down : {10.1, 25.1})
        {
            scenario.Absent(0, down, down + 0.01);
            AdvanceTo(down - 0.01);
            EXPECT(scenario.HasRoute(0, 2));
            AdvanceTo(down + 0.01001);
            EXPECT(!scenario.HasRoute(0, 2));
        }
        AdvanceTo(38.1);
        const uint64_t before = scenario.GetStatsHelper().GetStats().delivered;
        AdvanceTo(40);
        EXPECT_BETWEEN(scenario.GetStatsHelper().GetStats().delivered - before, 3, 4);
    }
}

RELAY_TEST(g_scenarioSuite, DsrReturnsWithAnEmptyCache)
{
    BuiltScenario scenario("protocol=ns3-dsr nodes=3 flows=0");
    scenario.LineUp(200);
    scenario.Send(0, 2, 2, 1, 8);
    scenario.Absent(0, 5.1, 5.11);
    const auto requestsBy = [&](double seconds) {
        AdvanceTo(seconds);
        return scenario.GetStatsHelper().GetStats().control["rreq"].originated;
    };
    const uint64_t first = requestsBy(3);
    EXPECT_EQ(requestsBy(5), first);
    EXPECT_EQ(requestsBy(9), 2 * first);
    EXPECT_EQ(scenario.GetStatsHelper().GetStats().deliveryRatio, 1);
}

RELAY_TEST(g_scenarioSuite, AnAbsentNodeIsNeitherHeardNorHears)
{
    for (const std::string keys : {"standard=a", "standard=n", "protocol=ns3-aodv standard=ax"})
    {
        BuiltScenario scenario("protocol=aodv nodes=2 flows=0 "
                               "ns3::relay::AodvRoutingProtocol::RebootWait=false " +
                               keys);
        scenario.LineUp(100);
        uint32_t frames = 0;
        for (uint32_t i : {0, 1})
        {
            scenario.Phy(i)->TraceConnectWithoutContext("PhyRxEnd",
                                                        MakeBoundCallback(&CountFrame, &frames));
        }
        // The radios are kept busy, so that the node leaves in the midst of a frame exchange.
        for (const double down : {1.1, 4.1013, 7.1027})
        {
            Context(keys, " at ", down);
            scenario.Send(0, 1, 1000, down - 0.05, down + 0.01);
            scenario.Send(1, 0, 1000, down - 0.05, down + 0.01);
            scenario.Absent(0, down, down + 1);
            AdvanceTo(down + 0.01);
            EXPECT(std::exchange(frames, 0) > 10);
            AdvanceTo(down + 0.999);
            EXPECT_EQ(frames, 0);
        }
        AdvanceTo(10);
        scenario.Send(0, 1, 10, 10, 11);
        scenario.Send(1, 0, 10, 10, 11);
        AdvanceTo(12);
        const RelayStats stats = scenario.GetStatsHelper().GetStats();
        EXPECT_EQ(stats.flows.at(6).delivered + stats.flows.at(7).delivered, 20);
        EXPECT(stats.drops.at("absent") > 0);
    }
}

RELAY_TEST(g_scenarioSuite, OverlappingAbsencesAreOne)
{
    BuiltScenario scenario("nodes=1 flows=0 duration=9");
    std::string log;
    Presence::Of(scenario.GetNodes().Get(0))
        ->TraceConnectWithoutContext("Change", MakeBoundCallback(&LogPresence, &log));
    scenario.Absent(0, 2, 6);
    scenario.Absent(0, 0, 3);
    scenario.Absent(0, 4, 5);
    EXPECT_ERROR(scenario.Absent(0, 8, 7), "before it begins");
    scenario.Run();
    EXPECT_EQ(log, "0 down 0\n0 up 6000\n");
}

RELAY_TEST(g_scenarioSuite, EnergyIsWhatNs3sOwnModelCounts)
{
    BuiltScenario scenario("protocol=aodv nodes=3 flows=0 duration=3 battery=100 "
                           "ns3::WifiRadioEnergyModel::IdleCurrentA=0.001");
    scenario.LineUp(200);
    scenario.Send(0, 2, 50, 1, 3);
    BasicEnergySourceHelper large;
    large.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(100));
    const auto meters = WifiRadioEnergyModelHelper().Install(scenario.GetDevices(),
                                                             large.Install(scenario.GetNodes()));
    scenario.Run();
    double joules = 0;
    for (uint32_t i = 0; i < 3; ++i)
    {
        joules += meters.Get(i)->GetTotalEnergyConsumption();
    }
    EXPECT(joules > 0.3);
    EXPECT_BETWEEN(scenario.Field("energy_j"), joules - 1e-4, joules + 1e-4);
}

RELAY_TEST(g_scenarioSuite, AnAbsenceDelaysDeathByItsLength)
{
    const auto life = [this](double absence) {
        BuiltScenario scenario("protocol=ns3-dsr nodes=1 flows=0 duration=20 battery=8");
        scenario.Absent(0, 1, 1 + absence);
        scenario.Run();
        const double running = scenario.Field("first_death_s") - absence;
        EXPECT_BETWEEN(scenario.Field("energy_j") / running, 0.8189, 0.8191); // 0.273 A at 3 V
        return running;
    };
    EXPECT_BETWEEN(life(5) - life(0), -1e-5, 1e-5);
}

RELAY_TEST(g_scenarioSuite, SignalsBlockTheMediumUpToTheSenseRange)
{
    for (const std::string radio :
         {"channel=disk", "channel=disk standard=p", "channel=friis", "channel=two-ray standard=b"})
    {
        for (const auto& [senseRange, metres] :
             {std::pair(250, 240), {250, 260}, {550, 260}, {550, 540}, {550, 560}})
        {
            Context(radio, " sense_range=", senseRange, " at ", metres);
            BuiltScenario scenario(
                Text("nodes=2 flows=0 duration=5 sense_range=", senseRange, " ", radio));
            scenario.LineUp(metres);
            uint32_t frames = 0;
            Time busy;
            scenario.Phy(1)->TraceConnectWithoutContext("PhyRxEnd",
                                                        MakeBoundCallback(&CountFrame, &frames));
            scenario.Phy(1)->GetState()->TraceConnectWithoutContext(
                "State",
                MakeBoundCallback(&AddBusyTime, &busy));
            scenario.Run();
            EXPECT_EQ(frames > 0, metres < 250);
            EXPECT_EQ(frames > 0 || busy > MicroSeconds(50), metres < senseRange);
        }
    }
}

RELAY_TEST(g_scenarioSuite, SteadyWaypointsStartAtTheLongRunSpeed)
{
    // Slow legs last longer, so over time the mean is not 10.5 but (20 - 1) / ln(20 / 1).
    for (const auto& [movement, mean] : {std::pair("waypoint", 10.5), {"steady-waypoint", 6.34}})
    {
        BuiltScenario scenario(
            Text("protocol=ns3-dsr nodes=150 flows=0 speed=1-20 movement=", movement));
        AdvanceTo(0.001);
        double sum = 0;
        for (uint32_t i = 0; i < 150; ++i)
        {
            const double speed = scenario.Mobility(i)->GetVelocity().GetLength();
            EXPECT_BETWEEN(speed, 1, 20);
            sum += speed;
        }
        EXPECT_BETWEEN(sum / 150, mean - 1.3, mean + 1.3);
    }
}

RELAY_TEST(g_scenarioSuite, DronesClimbAndTurnWithinTheirBox)
{
    for (const auto& [movement, ceiling] :
         {std::pair("gauss-markov", 100), {"gauss-markov", 0}, {"waypoint", 100}})
    {
        Context(movement, " below ", ceiling);
        BuiltScenario scenario(Text("protocol=ns3-dsr nodes=1 flows=0 speed=20 movement=",
                                    movement,
                                    " area=500x400x",
                                    ceiling));
        double speeds = 0;
        double climbs = 0;
        for (int second = 0; second < 300; ++second)
        {
            AdvanceTo(second + 0.5);
            const Vector place = scenario.Mobility(0)->GetPosition();
            EXPECT_BETWEEN(place.x, 0, 500);
            EXPECT_BETWEEN(place.y, 0, 400);
            EXPECT_BETWEEN(place.z, 0, ceiling);
            speeds += scenario.Mobility(0)->GetVelocity().GetLength();
            climbs += std::abs(scenario.Mobility(0)->GetVelocity().z);
        }
        EXPECT_BETWEEN(speeds / 300, 19, 21);
        EXPECT_EQ(climbs / 300 > 0.5, ceiling > 0);
    }
}

RELAY_TEST(g_scenarioSuite, ARegisteredHelperRunsAsTheBuiltInEntryDoes)
{
    RegisterProtocol("copy-of-olsr", "", RelayOlsrHelper());
    RegisterProtocol("copy-of-ns3-olsr", "", OlsrHelper());
    const auto delay = [](const std::string& protocol) {
        BuiltScenario scenario("nodes=4 degree=4 flows=3 traffic_start=6 duration=8 "
                               "ns3::olsr::RoutingProtocol::HelloInterval=1s protocol=" +
                               protocol);
        return scenario.Run().delayMeanSeconds;
    };
    EXPECT_EQ(delay("copy-of-olsr"), delay("olsr"));
    EXPECT_EQ(delay("copy-of-ns3-olsr"), delay("ns3-olsr"));
    EXPECT_ERROR(RegisterProtocol("olsr", "", OlsrHelper()), "already");
    EXPECT_ERROR(RegisterProtocol({"nothing", "", nullptr}), "makes its helper");
}

} // namespace

} // namespace ns3::relay::testing
