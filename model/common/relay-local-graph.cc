// SPDX-License-Identifier: GPL-2.0-only

#include "relay-local-graph.h"

namespace ns3::relay
{

namespace
{

void
SortUnique(std::vector<Ip>& addresses)
{
    std::sort(addresses.begin(), addresses.end());
    addresses.erase(std::unique(addresses.begin(), addresses.end()), addresses.end());
}

} // namespace

LocalGraph::LocalGraph(Ip self,
                       const std::vector<Ip>& neighbors,
                       std::vector<Ip> beyond,
                       PathKind kind)
    : m_addresses(std::move(beyond))
{
    SortUnique(m_addresses);
    // No stream of packets may outgrow a Graph.
    m_addresses.resize(std::min<std::size_t>(m_addresses.size(), Graph::MAX_NODES / 2));
    m_addresses.insert(m_addresses.end(), neighbors.begin(), neighbors.end());
    m_addresses.push_back(self);
    SortUnique(m_addresses);
    graph = Graph(m_addresses.size(), kind);
}

bool
LocalGraph::Knows(Ip address) const
{
    return std::binary_search(m_addresses.begin(), m_addresses.end(), address);
}

uint32_t
LocalGraph::IndexOf(Ip address) const
{
    return std::lower_bound(m_addresses.begin(), m_addresses.end(), address) - m_addresses.begin();
}

std::vector<Ip>
LocalGraph::AddressesOf(const NodeList& nodes) const
{
    std::vector<Ip> addresses;
    for (uint32_t node : nodes)
    {
        addresses.push_back(m_addresses.at(node));
    }
    return addresses;
}

NodeSet
LocalGraph::SetOf(const std::vector<Ip>& addresses) const
{
    NodeSet nodes;
    for (Ip address : addresses)
    {
        if (Knows(address))
        {
            nodes.Add(IndexOf(address));
        }
    }
    return nodes;
}

bool
LocalGraph::Link(Ip a, Ip b, std::optional<double> value)
{
    const uint32_t from = IndexOf(a);
    const uint32_t to = IndexOf(b);
    if (from == to || std::max(from, to) >= m_addresses.size() || m_addresses[from] != a ||
        m_addresses[to] != b)
    {
        return false;
    }
    if (value)
    {
        graph.AddLink(from, to, *value);
    }
    else
    {
        graph.AddLink(from, to);
    }
    return true;
}

} // namespace ns3::relay
