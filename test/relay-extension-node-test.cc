// SPDX-License-Identifier: GPL-2.0-only

// What an extension does with data, timers and its node, and what selectors and metrics see of it.

#include "relay-test-extension.h"
#include "relay-test-graphs.h"
#include "relay-test-wifi.h"
#include "relay-test.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simple-device-energy-model.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3
{
namespace relay
{
namespace testing
{

namespace
{

Suite g_extensionNodeSuite("relay-extension-node");

Graph
TwoWays()
{
    return GraphOf(4, {{0, 1}, {0, 2}, {1, 3}, {2, 3}});
}

/// Has a node tell its worth, which a test may change, in each HELLO.
void
TellWorth(Scripted& extension, const double& worth)
{
    extension.sends = [&worth](ControlMessage& message) {
        message.SetField("worth", message.GetType() == "hello" ? Numbers{worth} : Numbers());
        return true;
    };
}

class WorthSelector : public Selector
{
  public:
    NodeList Select(const Neighborhood& view) const override
    {
        const auto worthOf = [&](uint32_t node) {
            const Numbers worth = view.GetField(node, "worth");
            seen[view.Address(node)] = worth.empty() ? 0 : worth[0];
            return seen[view.Address(node)];
        };
        worthOf(view.Self());
        NodeList order = view.Neighbors();
        std::stable_sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
            return worthOf(a) > worthOf(b);
        });
        return CoverInOrder(view, order);
    }

    mutable std::map<Ipv4Address, double> seen;
};

class WorthMetric : public LinkMetric
{
  public:
    PathKind GetPathKind() const override
    {
        return PathKind::ADDITIVE;
    }

    double MeasureLink(const LinkReport& link) override
    {
        const Numbers theirs = link.GetField("worth");
        const Numbers ours = link.GetOwnField("worth");
        return theirs.empty() || ours.empty() ? 100 : 100 - theirs[0] - ours[0];
    }

    bool IsExact() const override
    {
        return true;
    }
};

RELAY_TEST(g_extensionNodeSuite, SelectorsSeeFieldsAndAddresses)
{
    // Node 0 is out of reach, so the view's indices are not the nodes' ids.
    const auto selector = CreateObject<WorthSelector>();
    RelayOlsrHelper olsr;
    olsr.SetFloodingSelector(selector);
    TestNetwork network(GraphOf(5, {{1, 2}, {1, 3}, {2, 4}, {3, 4}}), olsr);
    double worth[] = {0, 11, 12, 13, 14};
    std::vector<Scripted*> nodes;
    for (uint32_t node = 0; node < 5; ++node)
    {
        nodes.push_back(&Extend(network, node));
        TellWorth(*nodes.back(), worth[node]);
    }
    TestNetwork::Run(9);
    EXPECT_EQ(network.NodesWith(network.Olsr(1)->GetMprSet()), {3});
    worth[2] = 20;
    TestNetwork::Run(3);
    EXPECT_EQ(network.NodesWith(network.Olsr(1)->GetMprSet()), {2});
    nodes[1]->SetFieldOf(At(3), "worth", {30});
    selector->seen.clear();
    EXPECT_EQ(network.NodesWith(network.Olsr(1)->GetMprSet()), {3});
    EXPECT(selector->seen ==
           (std::map<Ipv4Address, double>{{At(1), 11}, {At(2), 20}, {At(3), 30}}));
}

RELAY_TEST(g_extensionNodeSuite, AodvSelectorsSeeFields)
{
    const auto selector = CreateObject<WorthSelector>();
    RelayAodvHelper aodv;
    aodv.SetForwarderSelector(selector);
    TestNetwork network(TwoWays(), aodv);
    const double worth[] = {10, 11, 12, 13};
    for (uint32_t node = 0; node < 4; ++node)
    {
        TellWorth(Extend(network, node), worth[node]);
    }
    TestNetwork::Run(5);
    network.Send(0, At(7));
    TestNetwork::Run(1);
    EXPECT_EQ(selector->seen[At(0)], 10);
    EXPECT_EQ(selector->seen[At(2)], 12);
}

RELAY_TEST(g_extensionNodeSuite, MetricsSeeFields)
{
    for (const std::string protocol : {"olsr", "aodv"})
    {
        Context(protocol);
        TestNetwork network(TwoWays(), *HelperOf(protocol));
        const double worth[] = {1, 2, 30, 4};
        std::vector<Scripted*> nodes;
        for (uint32_t node = 0; node < 4; ++node)
        {
            const auto metric = CreateObject<WorthMetric>();
            protocol == "olsr" ? network.Olsr(node)->SetLinkMetric(metric)
                               : network.Aodv(node)->SetLinkMetric(metric);
            nodes.push_back(&Extend(network, node));
            TellWorth(*nodes.back(), worth[node]);
        }
        TestNetwork::Run(15);
        EXPECT(network.Delivers(0, 3));
        const RouteCandidate best = nodes[0]->GetCandidates(At(3)).at(0);
        EXPECT_EQ(best.nextHop, At(2));
        EXPECT_EQ(best.value, 69 + 66);
    }
}

RELAY_TEST(g_extensionNodeSuite, OlsrCandidatesAreTheNeighborsThatAreNearer)
{
    const Graph graph = ConnectedGraph(16, 6, 1);
    const Matrix hops = HopCounts(graph);
    RelayOlsrHelper olsr;
    olsr.Set("TcRedundancy", UintegerValue(2));
    TestNetwork network(graph, olsr);
    std::vector<Scripted*> nodes;
    for (uint32_t node = 0; node < 16; ++node)
    {
        nodes.push_back(&Extend(network, node));
    }
    TestNetwork::Run(18);
    for (uint32_t from = 0; from < 16; ++from)
    {
        EXPECT_EQ(network.NodesWith(nodes[from]->GetNeighbors()), graph.NeighborsOf(from).ToList());
        for (uint32_t to = 0; to < 16; ++to)
        {
            Context(from, " to ", to);
            NodeSet nearer;
            for (uint32_t neighbor : graph.NeighborsOf(from).ToList())
            {
                hops[neighbor][to] < hops[from][to] ? nearer.Add(neighbor) : void();
            }
            NodeSet offered;
            for (const RouteCandidate& candidate : nodes[from]->GetCandidates(At(to)))
            {
                offered.Add(network.NodeWith(candidate.nextHop));
                EXPECT_EQ(candidate.hops, hops[from][to]);
            }
            EXPECT_EQ(offered.ToList(), nearer.ToList());
        }
    }
}

RELAY_TEST(g_extensionNodeSuite, DataIsSpreadOverTheCandidates)
{
    for (const std::string protocol : {"olsr", "aodv"})
    {
        Context(protocol);
        TestNetwork network(TwoWays(), *HelperOf(protocol));
        for (uint32_t node = 0; protocol == "aodv" && node < 4; ++node)
        {
            network.Aodv(node)->SetAttribute("MaxPaths", UintegerValue(2));
        }
        Scripted& source = Extend(network, 0);
        std::vector<uint64_t> ids;
        source.forwards = [&](DataPacket& packet) {
            const auto candidates = source.GetCandidates(packet.GetDestination());
            EXPECT_EQ(packet.GetSender(), At(0));
            if (!candidates.empty())
            {
                EXPECT_EQ(packet.GetNextHop(), candidates[0].nextHop);
                packet.SetNextHop(candidates[ids.size() % candidates.size()].nextHop);
            }
            ids.push_back(packet.GetId());
            return true;
        };
        std::map<Ipv4Address, int> lastHops;
        Extend(network, 3).delivers = [&](DataPacket& packet) {
            EXPECT_EQ(packet.GetId(), ids.back());
            return ++lastHops[packet.GetSender()] > 0;
        };
        TestNetwork::Run(12);
        // For longer than an unused route of AODV lasts.
        for (int packet = 0; packet < 30; ++packet)
        {
            EXPECT(network.Delivers(0, 3, 0.7));
        }
        EXPECT_BETWEEN(lastHops[At(1)], 14, 16);
        EXPECT_EQ(std::set(ids.begin(), ids.end()).size(), 30);
    }
}

RELAY_TEST(g_extensionNodeSuite, DataGoesWhereTheProtocolHasNoRoute)
{
    for (const std::string protocol : {"olsr", "aodv"})
    {
        Context(protocol);
        TestNetwork network(Chain(4), *HelperOf(protocol));
        for (uint32_t node = 0; node < 3; ++node)
        {
            Scripted& extension = Extend(network, node);
            extension.sends = [](ControlMessage&) { return false; };
            extension.forwards = [node](DataPacket& packet) {
                packet.SetNextHop(At(node + 1));
                packet.Delay(Seconds(0.2));
                return true;
            };
        }
        TestNetwork::Run(0.1);
        EXPECT(!network.Delivers(0, 3, 0.55));
        TestNetwork::Run(0.15);
        EXPECT_EQ(network.Received(3), 1);
    }
}

RELAY_TEST(g_extensionNodeSuite, ChangedDataStillCountsForItsFlow)
{
    WifiNetwork network(3, {"g", "ErpOfdmRate6Mbps"}, RelayOlsrHelper());
    network.SetLoss(0, 1, 60);
    network.SetLoss(1, 2, 70);
    Scripted& source = Extend(network.nodes.Get(0));
    Scripted& relay = Extend(network.nodes.Get(1));
    relay.forwards = [&](DataPacket& packet) {
        std::vector<int> bytes = packet.GetBytes();
        bytes.back() = 99;
        packet.SetBytes(bytes);
        relay.Record("seen");
        return relay.GetRecorded()["seen"] <= 6;
    };
    source.overhears = [&](DataPacket& packet) {
        EXPECT_EQ(packet.GetSender(), relay.GetAddress());
        source.Record("passed_on", packet.GetBytes().back() == 99 ? 1 : 0);
    };
    source.hopEnded = [&](DataPacket& packet, bool acknowledged) {
        EXPECT_EQ(packet.GetNextHop(), relay.GetAddress());
        source.Record(acknowledged ? "acknowledged" : "lost");
    };
    TestNetwork::Run(10);
    network.Flow(0, 2, 10, 1);
    TestNetwork::Run(1.1);
    EXPECT_EQ(source.GetRecorded()["acknowledged"], 10);
    EXPECT_EQ(source.GetRecorded()["passed_on"], 6);
    EXPECT_EQ(network.stats.GetStats().delivered, 6);
    EXPECT_BETWEEN(source.GetSignal(relay.GetAddress()), -44.1, -43.9);
    EXPECT(std::isnan(source.GetSignal(Ipv4Address::GetAny())));
    EXPECT_EQ(source.GetQueueLength(), 0);

    network.SetLoss(0, 1, 200);
    network.Flow(0, 2, 1000, 0.02);
    TestNetwork::Run(0.02);
    EXPECT_BETWEEN(source.GetQueueLength(), 15, 20);
    TestNetwork::Run(0.3);
    EXPECT(source.GetRecorded()["lost"] > 0);
}

RELAY_TEST(g_extensionNodeSuite, ControlTrafficCountsFieldsAndOwnTypes)
{
    for (const std::string protocol : {"olsr", "aodv"})
    {
        Context(protocol);
        WifiNetwork network(1, {"g", "ErpOfdmRate6Mbps"}, *HelperOf(protocol));
        Scripted& node = Extend(network.nodes.Get(0));
        const double worth = 0.1;
        TellWorth(node, worth);
        TestNetwork::Run(3);
        node.Broadcast(node.NewMessage("mine"));
        TestNetwork::Run(0.1);
        auto control = network.stats.GetStats().control;
        // IP and UDP take 28, a lone HELLO 20, and the field 16.
        EXPECT_EQ(control["hello"].bytes,
                  control["hello"].originated * (protocol == "olsr" ? 68 : 66));
        EXPECT_EQ(control["mine"].bytes, 28 + 17);
    }
}

RELAY_TEST(g_extensionNodeSuite, ItKnowsItsNodesMotionAndEnergy)
{
    using namespace energy;
    const TestNetwork network(Chain(2), RelayAodvHelper());
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetVelocity({3, 0, 0});
    network.Nodes().Get(0)->AggregateObject(mobility);
    BasicEnergySourceHelper battery;
    battery.Set("BasicEnergySourceInitialEnergyJ", DoubleValue(12));
    const Ptr<EnergySource> source = battery.Install(network.Nodes().Get(0)).Get(0);
    const auto load = CreateObject<SimpleDeviceEnergyModel>();
    load->SetEnergySource(source);
    source->AppendDeviceEnergyModel(load);
    load->SetCurrentA(0.5); // at 3 V
    const Scripted& node = Extend(network, 0);
    const Scripted& onMains = Extend(network, 1);
    TestNetwork::Run(2);
    EXPECT_EQ(node.GetPosition().x, 6);
    EXPECT_EQ(node.GetVelocity().x, 3);
    EXPECT_BETWEEN(node.GetEnergy(), 8.999, 9.001);
    EXPECT_BETWEEN(node.GetEnergyShare(), 0.749, 0.751);
    EXPECT_EQ(onMains.GetEnergy(), INFINITY);
    EXPECT_EQ(onMains.GetEnergyShare(), 1);
}

RELAY_TEST(g_extensionNodeSuite, HoldTimesFollowTheHelloInterval)
{
    for (const std::string protocol : {"olsr", "olsr-tuned", "aodv", "aodv-tuned"})
    {
        Context(protocol);
        TestNetwork network(Chain(2), *HelperOf(protocol));
        Scripted& node = Extend(network, 0);
        Scripted& neighbor = Extend(network, 1);
        int hellos = 0;
        neighbor.receives = [&](ControlMessage& message) {
            hellos += message.GetType() == "hello" ? 1 : 0;
            return true;
        };
        TestNetwork::Run(8);
        node.SetHelloInterval(Seconds(20));
        hellos = 0;
        for (int second = 0; second < 45; ++second)
        {
            TestNetwork::Run(1);
            EXPECT_EQ(neighbor.GetNeighbors().size(), 1);
        }
        EXPECT_BETWEEN(hellos, 2, 4);
        node.SetHelloInterval(Seconds(0.25));
        hellos = 0;
        TestNetwork::Run(2);
        EXPECT_BETWEEN(hellos, 7, 11);
    }
}

RELAY_TEST(g_extensionNodeSuite, ARestartEndsTimersAndStartsAgain)
{
    RelayAodvHelper aodv;
    aodv.SetExtensionMaker([]() {
        const auto made = CreateObject<Scripted>();
        made->start = [&extension = *made]() {
            extension.Record("starts");
            extension.Repeat(Seconds(1), [&]() { extension.Record("ticks"); });
            extension.Schedule(Seconds(7), [&]() { extension.Record("late"); });
            extension.Schedule(Seconds(1), [&]() { extension.Record("cancelled"); }).Cancel();
        };
        return made;
    });
    TestNetwork network(Chain(2), aodv);
    TestNetwork::Run(5);
    network.Protocol(0)->Restart();
    TestNetwork::Run(5);
    using Figures = std::map<std::string, double>;
    const auto extensionOf = [&](uint32_t node) { return network.Protocol(node)->GetExtension(); };
    EXPECT(extensionOf(0)->GetRecorded() == (Figures{{"starts", 2}, {"ticks", 10}}));
    EXPECT(extensionOf(1)->GetRecorded() == (Figures{{"starts", 1}, {"ticks", 10}, {"late", 1}}));
    EXPECT(extensionOf(0)->Draw() != extensionOf(1)->Draw());
}

RELAY_TEST(g_extensionNodeSuite, ARestartReportsThePacketsThatWereBeingDelayed)
{
    TestNetwork network(Chain(3), *HelperOf("olsr"));
    Extend(network, 1).forwards = [](DataPacket& packet) {
        packet.Delay(Seconds(1));
        return true;
    };
    int lost = 0;
    using Sink = void (*)(int*, Ptr<const Packet>, const Ipv4Header&, DropReason);
    const Sink count = [](int* sum, Ptr<const Packet>, const Ipv4Header&, DropReason reason) {
        *sum += reason == DropReason::RESTART ? 1 : 0;
    };
    network.Protocol(1)->TraceConnectWithoutContext("DataDrop", MakeBoundCallback(count, &lost));
    TestNetwork::Run(15);
    EXPECT(network.Delivers(0, 2, 1.5));
    EXPECT(!network.Delivers(0, 2, 0.5));
    network.Protocol(1)->Restart();
    TestNetwork::Run(2);
    EXPECT_EQ(lost, 1);
}

RELAY_TEST(g_extensionNodeSuite, ItsStreamLeavesTheAutomaticOnesAlone)
{
    const auto streamsUsed = [](const std::string& extension) {
        const uint64_t before = RngSeedManager::GetNextStreamIndex();
        RelayOlsrHelper olsr;
        olsr.SetExtension(extension);
        const TestNetwork network(Chain(2), olsr);
        TestNetwork::Run(0.1);
        return RngSeedManager::GetNextStreamIndex() - before;
    };
    EXPECT_EQ(streamsUsed("ns3::relay::Extension"), streamsUsed("none"));
}

} // namespace

} // namespace testing
} // namespace relay
} // namespace ns3
