// SPDX-License-Identifier: GPL-2.0-only

#include "../../model/graph/relay-draws.h"
#include "../scenario/relay-attribute-defaults.h"
#include "relay-command-line.h"
#include "relay-commands.h"
#include "relay-graph-source.h"

#include "ns3/relay-catalog.h"
#include "ns3/relay-graph-study.h"
#include "ns3/relay-ideal-channel.h"
#include "ns3/simulator.h"

#include <cmath>
#include <iostream>
#include <numeric>

namespace ns3::relay
{

namespace
{

std::vector<Key>
GraphKeys()
{
    return {
        Key::Choice("task", {"select", "flood", "paths"}, "what to work out"),
        {"topology", Key::TEXT, "random:nodes=100,degree=10", "a CSV file, random:... or grid:..."},
        {"selector", Key::TEXT, "mpr", "a selector or flooding rule"},
        {"metric",
         Key::CHOICE,
         "",
         "what link values stand for",
         "",
         0,
         0,
         {"hops", "bandwidth", "delay", "etx", "energy"}},
        {"summary", Key::FLAG, "false", "select: leave the sets out"},
        {"forced", Key::FLAG, "false", "select: add the share of members that are forced"},
        {"threads", Key::WHOLE, "0", "select: 0 uses every core", "", 0, 1024},
        {"source", Key::TEXT, "", "flood: the node that starts it"},
        {"floods", Key::WHOLE, "", "flood: give means over so many sources instead", "", 1, 1e7},
        {"loss", Key::REAL, "0", "flood: the chance that a reception fails", "", 0, 1},
        {"later_copy", Key::FLAG, "false", "flood: any copy that names a node makes it relay"},
        {"seed", Key::WHOLE, "1", "flood: seeds the losses", "", 0, UINT32_MAX},
        {"layout", Key::FLAG, "false", "add positions and links, for drawing"},
    };
}

class GraphCommand
{
  public:
    explicit GraphCommand(const KeyValues& keys)
        : m_keys(keys),
          m_rule(MakeFloodRule(keys.Text("selector"))),
          m_selector(m_rule || keys.Text("selector") == "mcds"
                         ? nullptr
                         : MakeSelector(keys.Text("selector"))),
          m_named(LoadGraph(keys.Text("topology"),
                            keys.Text("metric"),
                            keys.Text("task") == "paths" ||
                                (m_selector && (m_selector->Needs() & Selector::VALUES) != 0)))
    {
    }

    Json Run()
    {
        m_result.Add("selector", m_keys.Text("selector"))
            .Add("metric", m_named.metric)
            .Add("node_count", m_graph.GetSize())
            .Add("mean_degree", m_graph.MeanDegree());
        const std::string& task = m_keys.Text("task");
        if (task == "select")
        {
            Select();
        }
        else if (task == "paths")
        {
            Paths();
        }
        else if (m_keys.Has("floods"))
        {
            FloodMany();
        }
        else
        {
            FloodOnce();
        }
        if (m_keys.Flag("layout"))
        {
            AddLayout();
        }
        return m_result;
    }

  private:
    Json Ids(const NodeList& nodes) const
    {
        return Json::ArrayOf(nodes, [this](uint32_t node) { return m_named.ids[node]; });
    }

    /// A rule makes one set for the whole graph. Each node's set is then its neighbours in it.
    std::vector<NodeList> Sets()
    {
        if (m_selector)
        {
            return SelectAll(m_graph, *m_selector, m_keys.Whole("threads"));
        }
        const NodeSet members(m_rule ? RelaysUnderRule(m_graph, *m_rule, m_keys.Whole("seed"))
                                     : GreedyConnectedDominatingSet(m_graph));
        m_result.Add("member_count", members.Count());
        if (!m_keys.Flag("summary"))
        {
            m_result.Add("members", Ids(members.ToList()));
        }
        std::vector<NodeList> sets;
        for (uint32_t node = 0; node < m_graph.GetSize(); ++node)
        {
            sets.push_back((m_graph.NeighborsOf(node) & members).ToList());
        }
        return sets;
    }

    void AddSizes(const std::vector<NodeList>& sets)
    {
        double total = 0;
        NodeSet chosen;
        for (const NodeList& set : sets)
        {
            total += set.size();
            chosen |= NodeSet(set);
        }
        m_result.Add("mean_size", total / sets.size()).Add("chosen_count", chosen.Count());
    }

    void Select()
    {
        const auto sets = Sets();
        AddSizes(sets);
        if (m_keys.Flag("forced"))
        {
            m_result.Add("forced_share", ForcedShare(m_graph, sets));
        }
        if (!m_keys.Flag("summary"))
        {
            Json byNode = Json::Object();
            for (uint32_t node = 0; node < sets.size(); ++node)
            {
                byNode.Add(m_named.ids[node], Ids(sets[node]));
            }
            m_result.Add("sets", byNode);
        }
    }

    void Paths()
    {
        if (m_named.metric == "energy")
        {
            throw std::invalid_argument(
                "paths are rated by link values, which metric=energy does not give");
        }
        const auto sets = Sets();
        AddSizes(sets);
        const PathQuality quality = RatePaths(m_graph, sets);
        const double pairs =
            quality.connectedPairs > 0 ? static_cast<double>(quality.connectedPairs) : NAN;
        m_result.Add("pairs", quality.connectedPairs)
            .Add("known_share", quality.knownPairs / pairs)
            .Add("optimal_share", quality.optimalPairs / pairs)
            .Add("path_value", quality.meanValue)
            .Add("path_hops", quality.meanHops)
            .Add("path_stretch", quality.meanStretch);
    }

    IdealChannel MakeChannel() const
    {
        IdealChannel channel = m_selector ? IdealChannel(m_graph, m_selector)
                               : m_rule
                                   ? IdealChannel(m_graph, m_rule)
                                   : IdealChannel(m_graph, GreedyConnectedDominatingSet(m_graph));
        channel.SetLoss(m_keys.Number("loss"));
        channel.SetLaterCopyRule(m_keys.Flag("later_copy"));
        return channel;
    }

    void FloodOnce()
    {
        const auto& ids = m_named.ids;
        const auto source = m_keys.Has("source")
                                ? std::find(ids.begin(), ids.end(), m_keys.Text("source"))
                                : ids.begin();
        if (source == ids.end())
        {
            ThrowUnknown("source", m_keys.Text("source"), ids);
        }
        const FloodResult flood = MakeChannel().Flood(source - ids.begin(), m_keys.Whole("seed"));
        Json lists = Json::Object();
        for (std::size_t i = 0; i < flood.lists.size(); ++i)
        {
            lists.Add(ids[flood.transmitters[i]], Ids(flood.lists[i]));
        }
        m_result.Add("transmitters", Ids(flood.transmitters))
            .Add("reached", Ids(flood.reached))
            .Add("lists", lists)
            .Add("completion_slot", flood.completionSlot)
            .Add("last_slot", flood.lastSlot)
            .Add("duplicates", flood.duplicates);
    }

    /// Sources come in random order, and none comes again before all have had a turn.
    void FloodMany()
    {
        const IdealChannel channel = MakeChannel();
        const uint32_t floods = m_keys.Whole("floods");
        const uint32_t nodes = m_graph.GetSize();
        NodeList sources(nodes);
        std::iota(sources.begin(), sources.end(), 0);
        Draws draws(m_keys.Whole("seed"));
        for (uint32_t left = nodes; left > 1; --left)
        {
            std::swap(sources[left - 1], sources[draws.Below(left)]);
        }

        std::map<std::string, double> sums;
        for (uint32_t i = 0; i < floods; ++i)
        {
            const FloodResult flood =
                channel.Flood(sources[i % nodes], uint64_t{i / nodes} << 32 | m_keys.Whole("seed"));
            sums["mean_transmitters"] += flood.transmitters.size();
            sums["mean_reached"] += flood.reached.size();
            sums["complete_share"] += flood.reached.size() == nodes ? 1 : 0;
            sums["mean_completion_slot"] += flood.completionSlot;
            sums["mean_last_slot"] += flood.lastSlot;
            sums["mean_duplicates"] += flood.duplicates;
        }
        for (const auto& [name, sum] : sums)
        {
            m_result.Add(name, sum / floods);
        }
    }

    void AddLayout()
    {
        Json links = Json::Array();
        for (uint32_t a = 0; a < m_graph.GetSize(); ++a)
        {
            for (uint32_t b : m_graph.NeighborsOf(a).ToList())
            {
                if (a < b)
                {
                    links.Push(Json::Array().Push(a).Push(b));
                }
            }
        }
        const Json positions = Json::ArrayOf(m_graph.GetPositions(), [](const Graph::Position& at) {
            return Json::Array().Push(at.x).Push(at.y);
        });
        m_result.Add("layout", Json::Object().Add("links", links).Add("positions", positions));
    }

    const KeyValues& m_keys;
    Ptr<FloodRule> m_rule;
    Ptr<Selector> m_selector;
    NamedGraph m_named;
    const Graph& m_graph = m_named.graph;
    Json m_result = Json::Object();
};

} // namespace

int
RunGraphCommand(const std::vector<std::string>& arguments)
{
    return RunReportingErrors([&]() {
        KeyValues keys(GraphKeys());
        AttributeDefaults attributes;
        for (const auto& [key, value] :
             ParseCommandLine(arguments,
                              "Studies a selector on a bare graph and prints JSON.",
                              keys.GetKeys()))
        {
            if (AttributeDefaults::IsAttribute(key))
            {
                attributes.Set(key, value);
            }
            else
            {
                keys.Set(key, value);
            }
        }
        attributes.Apply();
        std::cout << GraphCommand(keys).Run().Text() << "\n";
        Simulator::Destroy();
    });
}

} // namespace ns3::relay
