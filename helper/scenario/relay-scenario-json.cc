// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/relay-routing-helper.h"

namespace ns3::relay
{

namespace
{

class NodeDumper
{
  public:
    NodeDumper(const Scenario& scenario, const Ipv4InterfaceContainer& interfaces)
    {
        for (uint32_t i = 0; i < interfaces.GetN(); ++i)
        {
            m_ids[interfaces.GetAddress(i)] = scenario.ids[i];
        }
    }

    Json Dump(Ptr<Node> node) const
    {
        if (const auto ours = node->GetObject<OlsrRoutingProtocol>())
        {
            return DumpOlsr(*ours, ours->GetAdvertisedSet());
        }
        if (const auto theirs = node->GetObject<olsr::RoutingProtocol>())
        {
            return DumpOlsr(*theirs, theirs->GetMprSet());
        }
        const auto aodv = node->GetObject<AodvRoutingProtocol>();
        // ns-3's AODV and DSDV give no access to their tables.
        if (!aodv)
        {
            return State({}, {}, {}, {});
        }
        Json routes = Json::Object();
        for (const AodvRoute& route : aodv->GetRoutes())
        {
            if (route.valid)
            {
                AddRoute(routes, route.destination, route.nextHop, route.hops);
            }
        }
        return State(List(aodv->GetNeighbors()), Json::Array(), Json::Array(), routes);
    }

  private:
    template <typename Olsr>
    Json DumpOlsr(const Olsr& protocol, const std::set<Ipv4Address>& advertised) const
    {
        std::set<Ipv4Address> neighbors;
        for (const auto& neighbor : protocol.GetNeighbors())
        {
            if (neighbor.status == olsr::NeighborTuple::STATUS_SYM)
            {
                neighbors.insert(neighbor.neighborMainAddr);
            }
        }
        Json routes = Json::Object();
        for (const auto& entry : protocol.GetRoutingTableEntries())
        {
            AddRoute(routes, entry.destAddr, entry.nextAddr, entry.distance);
        }
        return State(List(neighbors), List(protocol.GetMprSet()), List(advertised), routes);
    }

    static Json State(const Json& neighbors,
                      const Json& mprs,
                      const Json& advertised,
                      const Json& routes)
    {
        return Json::Object()
            .Add("neighbors", neighbors)
            .Add("mpr", mprs)
            .Add("advertised", advertised)
            .Add("routes", routes);
    }

    void AddRoute(Json& routes, Ipv4Address destination, Ipv4Address next, uint32_t hops) const
    {
        routes.Add(m_ids.at(destination),
                   Json::Object().Add("next", m_ids.at(next)).Add("hops", hops));
    }

    Json List(const std::set<Ipv4Address>& addresses) const
    {
        return Json::ArrayOf(addresses,
                             [this](const Ipv4Address& address) { return m_ids.at(address); });
    }

    std::map<Ipv4Address, std::string> m_ids;
};

} // namespace

void
AddStats(Json& result, const RelayStats& stats)
{
    Json control = Json::Object();
    for (const auto& [type, counts] : stats.control)
    {
        control.Add(type,
                    Json::Object()
                        .Add("originated", counts.originated)
                        .Add("relayed", counts.relayed)
                        .Add("bytes", counts.bytes));
    }
    Json drops = Json::Object();
    for (const auto& [cause, count] : stats.drops)
    {
        drops.Add(cause, count);
    }
    result.Add("offered", stats.offered)
        .Add("delivered", stats.delivered)
        .Add("delivery_ratio", stats.deliveryRatio)
        .Add("delay_mean_s", stats.delayMeanSeconds)
        .Add("delay_p95_s", stats.delayP95Seconds)
        .Add("hops_mean", stats.hopsMean)
        .Add("goodput_bps", stats.goodputBps)
        .Add("control_packets", stats.controlPackets)
        .Add("control_bytes", stats.controlBytes)
        .Add("control_airtime_s", stats.controlAirtimeSeconds)
        .Add("control", control)
        .Add("drops", drops);
}

Json
ToJson(const RelayConvergence& convergence)
{
    return Json::Object()
        .Add("symmetric_s", convergence.symmetricSeconds)
        .Add("stable_mpr_s", convergence.stableMprSeconds)
        .Add("stable_share", convergence.stableShare)
        .Add("recomputations", convergence.recomputations)
        .Add("mpr_changes", convergence.mprChanges)
        .Add("disagreement_s", convergence.disagreementSeconds)
        .Add("loss_disagreement_s", convergence.lossDisagreementSeconds)
        .Add("loss_disagreements", convergence.lossDisagreements)
        .Add("correct_neighbors_share", convergence.correctNeighborsShare);
}

Json
DumpNodes(const Scenario& scenario,
          const NodeContainer& nodes,
          const Ipv4InterfaceContainer& interfaces)
{
    const NodeDumper dumper(scenario, interfaces);
    Json dump = Json::Object();
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        dump.Add(scenario.ids[i], dumper.Dump(nodes.Get(i)));
    }
    return dump;
}

} // namespace ns3::relay
