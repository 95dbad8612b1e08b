// SPDX-License-Identifier: GPL-2.0-only

#include "relay-graph-source.h"

#include "../scenario/relay-keys.h"

#include "ns3/relay-generators.h"
#include "ns3/relay-topology.h"

namespace ns3::relay
{

namespace
{

KeyValues
ParseSpecification(const std::string& text, std::vector<Key> keys)
{
    keys.push_back({"seed", Key::WHOLE, "1", "", "", 0, UINT32_MAX});
    KeyValues values(std::move(keys));
    for (const std::string& assignment : Split(text, ','))
    {
        const std::size_t equals = assignment.find('=');
        if (equals == std::string::npos)
        {
            throw std::invalid_argument("expected key=value, not '" + assignment + "'");
        }
        values.Set(assignment.substr(0, equals), assignment.substr(equals + 1));
    }
    return values;
}

NamedGraph
Generate(const std::string& kind, const std::string& specification, const std::string& metric)
{
    NamedGraph named{Graph(), {}, metric};
    uint64_t seed = 0;
    if (kind == "random")
    {
        const KeyValues keys =
            ParseSpecification(specification,
                               {{"nodes", Key::WHOLE, "", "", "", 1, Graph::MAX_NODES},
                                {"degree", Key::REAL, "", "", "", 1e-6, 1e9},
                                Key::Choice("shape", {"square", "torus", "line"}, "")});
        const std::string& shape = keys.Text("shape");
        seed = keys.Whole("seed");
        named.graph = MakeUnitDiskGraph(keys.Whole("nodes"),
                                        keys.Number("degree"),
                                        seed,
                                        shape == "square"  ? Shape::SQUARE
                                        : shape == "torus" ? Shape::TORUS
                                                           : Shape::LINE);
    }
    else
    {
        const KeyValues keys = ParseSpecification(specification,
                                                  {{"side", Key::WHOLE, "32", "", "", 1, 223},
                                                   {"radius", Key::REAL, "2", "", "", 0.001, 1e6}});
        seed = keys.Whole("seed");
        named.graph = MakeGridGraph(keys.Whole("side"), keys.Number("radius"));
    }
    for (uint32_t node = 0; node < named.graph.GetSize(); ++node)
    {
        named.ids.push_back(std::to_string(node));
    }
    if (metric == "energy")
    {
        DrawNodeValues(named.graph, seed);
    }
    else if (metric != "hops")
    {
        DrawLinkValues(named.graph,
                       metric == "bandwidth" ? PathKind::WIDEST : PathKind::ADDITIVE,
                       seed);
    }
    return named;
}

} // namespace

NamedGraph
LoadGraph(const std::string& source, const std::string& metric, bool wantsValues)
{
    const std::string kind = source.substr(0, source.find(':'));
    if (kind != source && (kind == "random" || kind == "grid"))
    {
        return Generate(kind,
                        source.substr(kind.size() + 1),
                        !metric.empty() ? metric
                        : wantsValues   ? "bandwidth"
                                        : "hops");
    }
    const Topology topology = Topology::ReadCsv(source);
    std::string chosen = metric;
    for (const char* candidate : {"bandwidth", "delay", "etx"})
    {
        chosen = chosen.empty() && wantsValues && topology.Has(candidate) ? candidate : chosen;
    }
    chosen = chosen.empty() ? "hops" : chosen;
    return {topology.ToGraph(chosen), topology.ids, chosen};
}

} // namespace ns3::relay
