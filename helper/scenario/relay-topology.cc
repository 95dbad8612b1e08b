// SPDX-License-Identifier: GPL-2.0-only

#include "relay-topology.h"

#include "../text/relay-json.h"
#include "../text/relay-text.h"

#include "ns3/csv-reader.h"

#include <cmath>
#include <fstream>
#include <set>

namespace ns3::relay
{

namespace
{

using Row = std::map<std::string, std::string>;

std::vector<std::string>
CellsOf(const CsvReader& reader)
{
    std::vector<std::string> cells(reader.ColumnCount());
    for (std::size_t i = 0; i < cells.size(); ++i)
    {
        reader.GetValue(i, cells[i]);
    }
    return cells;
}

void
CheckHeader(const std::vector<std::string>& header)
{
    const std::vector<std::string> known{"source",
                                         "target",
                                         "bandwidth",
                                         "delay",
                                         "quality",
                                         "quality_back"};
    for (const std::string& column : header)
    {
        if (std::find(known.begin(), known.end(), column) == known.end())
        {
            ThrowUnknown("column", column, known);
        }
    }
    const std::set<std::string> distinct(header.begin(), header.end());
    if (distinct.size() != header.size() || distinct.count("source") == 0 ||
        distinct.count("target") == 0)
    {
        throw std::invalid_argument("the header needs source and target, and no column twice");
    }
}

std::optional<double>
ValueIn(Row& row, const std::string& column, double most)
{
    const auto value = ParseNumber(row[column]);
    if (!row[column].empty() && (!value || *value < 0 || *value > most))
    {
        throw std::invalid_argument(column + " must be a number from 0 to " +
                                    Json::NumberText(most) + ", not '" + row[column] + "'");
    }
    return value;
}

/// Collects nodes in order of first appearance.
struct Builder
{
    uint32_t IndexOf(const std::string& id)
    {
        if (id.empty())
        {
            throw std::invalid_argument("the source is missing");
        }
        const auto [entry, isNew] = indices.emplace(id, topology.ids.size());
        if (isNew)
        {
            topology.ids.push_back(id);
        }
        return entry->second;
    }

    void Add(Row row)
    {
        constexpr double LARGEST_VALUE = 4e6;
        const uint32_t source = IndexOf(row["source"]);
        if (row["target"].empty())
        {
            return;
        }
        const uint32_t target = IndexOf(row["target"]);
        if (source == target ||
            !seen.emplace(std::min(source, target), std::max(source, target)).second)
        {
            throw std::invalid_argument(source == target ? "a node links to itself"
                                                         : "the link is given twice");
        }
        const auto quality = ValueIn(row, "quality", 1);
        const auto back = ValueIn(row, "quality_back", 1);
        topology.links.push_back({source,
                                  target,
                                  ValueIn(row, "bandwidth", LARGEST_VALUE),
                                  ValueIn(row, "delay", LARGEST_VALUE),
                                  quality ? quality : back,
                                  back ? back : quality});
    }

    Topology topology;
    std::map<std::string, uint32_t> indices;
    std::set<std::pair<uint32_t, uint32_t>> seen;
};

void
OrderAsNumbersIfIntegers(Topology& topology)
{
    std::vector<std::pair<double, uint32_t>> order;
    for (const std::string& id : topology.ids)
    {
        const auto number = ParseNumber(id);
        if (!number || id.find_first_not_of("+-0123456789") != std::string::npos)
        {
            return;
        }
        order.emplace_back(*number, order.size());
    }
    std::sort(order.begin(), order.end());
    const std::vector<std::string> ids = topology.ids;
    std::vector<uint32_t> renumbered(order.size());
    for (uint32_t index = 0; index < order.size(); ++index)
    {
        renumbered[order[index].second] = index;
        topology.ids[index] = ids[order[index].second];
    }
    for (auto& link : topology.links)
    {
        link.source = renumbered[link.source];
        link.target = renumbered[link.target];
    }
}

std::optional<double>
ValueOf(const Topology::Link& link, const std::string& metric)
{
    if (metric == "etx" && link.quality)
    {
        // Rounded, so that an ETX that was turned into two qualities comes back exactly.
        const double both = *link.quality * link.qualityBack.value_or(*link.quality);
        return std::round(1e9 / std::max(both, 1e-6)) / 1e9;
    }
    if (metric == "bandwidth")
    {
        return link.bandwidth;
    }
    return metric == "delay" ? link.delay : std::nullopt;
}

} // namespace

Topology
Topology::ReadCsv(const std::string& path)
{
    std::ifstream file(path);
    if (!file)
    {
        throw std::invalid_argument("cannot read " + path);
    }
    CsvReader reader(file);
    Builder builder;
    std::vector<std::string> header;
    try
    {
        while (reader.FetchNextRow())
        {
            const auto cells = reader.IsBlankRow() ? std::vector<std::string>() : CellsOf(reader);
            if (!cells.empty() && header.empty())
            {
                CheckHeader(header = cells);
            }
            else if (cells.size() > header.size())
            {
                throw std::invalid_argument("the row has more cells than the header");
            }
            else if (!cells.empty())
            {
                Row row;
                for (std::size_t i = 0; i < cells.size(); ++i)
                {
                    row[header[i]] = cells[i];
                }
                builder.Add(row);
            }
        }
    }
    catch (const std::invalid_argument& error)
    {
        throw std::invalid_argument(path + ":" + std::to_string(reader.RowNumber()) + ": " +
                                    error.what());
    }
    if (builder.topology.ids.empty())
    {
        throw std::invalid_argument(path + " holds no node");
    }
    OrderAsNumbersIfIntegers(builder.topology);
    return builder.topology;
}

bool
Topology::Has(const std::string& metric) const
{
    const auto valued = [&](const Link& link) { return ValueOf(link, metric).has_value(); };
    // Maps give no quality for cables and tunnels, which lose nothing.
    return metric == "etx" ? std::any_of(links.begin(), links.end(), valued)
                           : !links.empty() && std::all_of(links.begin(), links.end(), valued);
}

Graph
Topology::ToGraph(const std::string& metric) const
{
    if (metric != "hops" && !links.empty() && !Has(metric))
    {
        std::string others = "hops";
        for (const char* other : {"bandwidth", "delay", "etx"})
        {
            others += Has(other) ? std::string(", ") + other : "";
        }
        throw std::invalid_argument("the topology does not give " + metric +
                                    " for every link; its metrics are: " + others);
    }
    Graph graph(ids.size(), metric == "bandwidth" ? PathKind::WIDEST : PathKind::ADDITIVE);
    for (const Link& link : links)
    {
        graph.AddLink(link.source, link.target, ValueOf(link, metric).value_or(1));
    }
    return graph;
}

} // namespace ns3::relay
