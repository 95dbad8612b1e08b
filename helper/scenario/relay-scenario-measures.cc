// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"

#include "ns3/relay-convergence-monitor.h"


namespace ns3::relay
{

namespace
{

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

/// The figures of a run.
class MeasuresPart : public ScenarioPart
{
public:
std::vector<Key> Keys() const override
{
return {
        {"convergence",
         Key::FLAG,
         "false",
         "OLSR: add how fast links and MPRs settle to the result"},
};
}

void Install(Network& network) override
{
network.stats.Install(network.nodes);
if (network.scenario.keys.Flag("convergence"))
{
m_convergence.emplace(network.nodes, [&network](uint32_t a, uint32_t b) { return network.InRange(a, b); });
}
}

void Report(const Network& network, Json& result) const override
{
AddStats(result, network.stats.GetStats());
result.Add("wall_s", network.wallSeconds);
if (m_convergence) { result.Add("convergence", ToJson(m_convergence->GetResult())); }
}

private:
std::optional<RelayConvergenceMonitor> m_convergence;
};

} // namespace

std::unique_ptr<ScenarioPart>
MakeMeasuresPart()
{
return std::make_unique<MeasuresPart>();
}

} // namespace ns3::relay
