// SPDX-License-Identifier: GPL-2.0-only

#include "relay-ideal-channel.h"

#include "relay-draws.h"
#include "relay-graph-study.h"

#include <stdexcept>
#include <utility>

namespace ns3::relay
{

IdealChannel::IdealChannel(const Graph& graph)
    : m_graph(graph),
      m_lists(graph.GetSize())
{
}

IdealChannel::IdealChannel(const Graph& graph, Ptr<Selector> selector)
    : IdealChannel(graph)
{
    if ((selector->Needs() & (Selector::PREVIOUS | Selector::PREVIOUS_TWO_HOP)) == 0)
    {
        m_lists = SelectAll(graph, *selector);
        return;
    }
    m_perPacket = selector;
    if ((selector->Needs() & Selector::KEPT_LINKS) != 0)
    {
        m_keptLinks = KeptLinksOfAll(graph, *selector);
    }
}

IdealChannel::IdealChannel(const Graph& graph, Ptr<FloodRule> rule)
    : IdealChannel(graph)
{
    const Ptr<Selector> selector = rule->GetSelector();
    auto chosenBy = InvertSets(selector ? SelectAll(graph, *selector) : m_lists);
    m_volunteers = [&graph, rule, chosenBy = std::move(chosenBy)](uint32_t node, double draw) {
        return rule->Relays(Neighborhood(graph, node), chosenBy[node], draw);
    };
}

IdealChannel::IdealChannel(const Graph& graph, const NodeList& relays)
    : IdealChannel(graph)
{
    m_volunteers = [members = NodeSet(relays)](uint32_t node, double /*draw*/) {
        return members.Contains(node);
    };
}

void
IdealChannel::SetLoss(double probability)
{
    if (!(probability >= 0 && probability <= 1))
    {
        throw std::invalid_argument("loss is a probability, from 0 to 1");
    }
    m_loss = probability;
}

void
IdealChannel::SetLaterCopyRule(bool enabled)
{
    m_laterCopy = enabled;
}

NodeList
IdealChannel::ListOf(uint32_t sender, uint32_t previous) const
{
    if (!m_perPacket)
    {
        return m_lists[sender];
    }
    const uint32_t needs = m_perPacket->Needs();
    Neighborhood::Extras extras;
    extras.previous = previous;
    extras.twoHopLinks = (needs & Selector::TWO_HOP_LINKS) != 0;
    extras.keptLinks = m_keptLinks.empty() ? nullptr : &m_keptLinks;
    NodeSet carried;
    if (previous != Neighborhood::NO_NODE && (needs & Selector::PREVIOUS_TWO_HOP) != 0)
    {
        carried = Neighborhood(m_graph, previous).TwoHop() | m_graph.NeighborsOf(previous);
        carried.Add(previous);
        extras.previousTwoHop = &carried;
    }
    return m_perPacket->SelectChecked(Neighborhood(m_graph, sender, extras));
}

FloodResult
IdealChannel::Flood(uint32_t source, uint64_t seed) const
{
    if (source >= m_graph.GetSize())
    {
        throw std::invalid_argument("the source is not a node of the graph");
    }
    Draws draws(seed, source + Graph::MAX_NODES);
    FloodResult result;
    NodeSet seen;
    NodeSet asked;
    std::vector<std::size_t> waiting; // positions in result.transmitters

    const auto ask = [&](uint32_t node, uint32_t previous) {
        asked.Add(node);
        waiting.push_back(result.transmitters.size());
        result.transmitters.push_back(node);
        result.lists.push_back(ListOf(node, previous));
    };
    const auto transmit = [&](std::size_t position) {
        const uint32_t sender = result.transmitters[position];
        NodeSet willing;
        NodeList relays = result.lists[position];
        for (uint32_t node : m_graph.NeighborsOf(sender).ToList())
        {
            if (m_loss > 0 && draws.Uniform() < m_loss)
            {
                continue;
            }
            const bool first = !seen.Contains(node);
            if (first || m_laterCopy)
            {
                willing.Add(node);
            }
            if (!first)
            {
                ++result.duplicates;
                continue;
            }
            seen.Add(node);
            result.reached.push_back(node);
            result.completionSlot = result.lastSlot;
            if (m_volunteers && m_volunteers(node, draws.Uniform()))
            {
                relays.push_back(node);
            }
        }
        for (uint32_t node : relays)
        {
            if (willing.Contains(node) && !asked.Contains(node))
            {
                ask(node, sender);
            }
        }
    };

    seen.Add(source);
    result.reached.push_back(source);
    ask(source, Neighborhood::NO_NODE);
    while (!waiting.empty())
    {
        ++result.lastSlot;
        NodeSet busy; // transmitters and their neighbours: touching it means being within two hops
        std::vector<std::size_t> sending;
        for (std::size_t position : std::exchange(waiting, {}))
        {
            const uint32_t node = result.transmitters[position];
            if (m_graph.NeighborsOf(node).Intersects(busy))
            {
                waiting.push_back(position);
                continue;
            }
            busy |= m_graph.NeighborsOf(node);
            busy.Add(node);
            sending.push_back(position);
        }
        std::for_each(sending.begin(), sending.end(), transmit);
    }
    return result;
}

} // namespace ns3::relay
