// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/aodv-helper.h"
#include "ns3/dsdv-helper.h"
#include "ns3/dsdv-routing-protocol.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/olsr-helper.h"
#include "ns3/relay-catalog.h"
#include "ns3/relay-routing-helper.h"


namespace ns3::relay
{

namespace
{

std::unique_ptr<Ipv4RoutingHelper>
MakeRoutingHelper(const Scenario& scenario)
{
    const KeyValues& keys = scenario.keys;
    switch (scenario.Variant().family)
    {
    case ProtocolVariant::OLSR: {
        auto olsr = std::make_unique<RelayOlsrHelper>();
        olsr->SetFloodingSelector(keys.Text("flooding_selector"));
        if (keys.Has("advertised_selector"))
        {
            olsr->SetAdvertisedSelector(keys.Text("advertised_selector"));
        }
        return olsr;
    }
    case ProtocolVariant::AODV: {
        auto aodv = std::make_unique<RelayAodvHelper>();
        if (keys.Has("selector"))
        {
            aodv->SetForwarderSelector(keys.Text("selector"));
        }
        return aodv;
    }
    case ProtocolVariant::NS3_OLSR:
        return std::make_unique<OlsrHelper>();
    case ProtocolVariant::NS3_AODV:
        return std::make_unique<AodvHelper>();
    default:
        return std::make_unique<DsdvHelper>();
    }
}

/// Each node is given the values of its own links only.
void
InstallMetrics(const Scenario& scenario,
               const NodeContainer& nodes,
               const Ipv4InterfaceContainer& interfaces)
{
    const std::string& name = scenario.keys.Text("metric");
    const bool given = scenario.keys.Text("link_metrics") == "given";
    const Graph graph = given ? scenario.topology->ToGraph(name) : Graph();
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        Ptr<LinkMetric> metric = MakeMetric(name);
        if (given)
        {
            const auto table = CreateObject<GivenMetric>();
            table->SetPathKind(graph.GetPathKind());
            for (uint32_t neighbor : graph.NeighborsOf(i).ToList())
            {
                table->SetLinkValue(interfaces.GetAddress(neighbor), graph.LinkValue(i, neighbor));
            }
            metric = table;
        }
        nodes.Get(i)->GetObject<OlsrRoutingProtocol>()->SetLinkMetric(metric);
    }
}

void
AssignRoutingStreams(const NodeContainer& nodes)
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const Ptr<Node> node = nodes.Get(i);
        const int64_t stream = ROUTING_STREAMS + int64_t{10} * i;
        RelayOlsrHelper().AssignStreams(node, stream);
        RelayAodvHelper().AssignStreams(node, stream + 1);
        OlsrHelper().AssignStreams(node, stream + 2);
        AodvHelper().AssignStreams(node, stream + 3);
        if (const auto dsdv = node->GetObject<dsdv::RoutingProtocol>())
        {
            dsdv->AssignStreams(stream + 4);
        }
    }
}

/// IP and the routing protocol on every node.
class RoutingPart : public ScenarioPart
{
public:
void Install(Network& network) override
{
const Scenario& scenario = network.scenario;
const NodeContainer& nodes = network.nodes;
const Ipv4RoutingHelper* routing = network.routing;
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(routing ? *routing : *MakeRoutingHelper(scenario));
    stack.Install(nodes);
    stack.AssignStreams(nodes, STACK_STREAMS);
    AssignRoutingStreams(nodes);

    network.interfaces =
        Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(network.devices);
    if (!routing && scenario.keys.Text("metric") != "hops")
    {
        InstallMetrics(scenario, nodes, network.interfaces);
    }
}

};

} // namespace

std::unique_ptr<ScenarioPart>
MakeRoutingPart()
{
return std::make_unique<RoutingPart>();
}

} // namespace ns3::relay
