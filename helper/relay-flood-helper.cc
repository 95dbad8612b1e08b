// SPDX-License-Identifier: GPL-2.0-only

#include "relay-flood-helper.h"

#include "relay-catalog.h"

#include "ns3/pointer.h"

namespace ns3
{

RelayFloodHelper::RelayFloodHelper()
{
    m_factory.SetTypeId(relay::FloodService::GetTypeId());
}

void
RelayFloodHelper::Set(const std::string& name, const AttributeValue& value)
{
    m_factory.Set(name, value);
}

void
RelayFloodHelper::SetSelector(const std::string& name)
{
    if (const auto rule = relay::MakeFloodRule(name))
    {
        SetRule(rule);
    }
    else
    {
        SetSelector(relay::MakeSelector(name));
    }
}

void
RelayFloodHelper::SetSelector(Ptr<relay::Selector> selector)
{
    Set("Selector", PointerValue(selector));
    Set("Rule", PointerValue());
}

void
RelayFloodHelper::SetRule(Ptr<relay::FloodRule> rule)
{
    Set("Selector", PointerValue());
    Set("Rule", PointerValue(rule));
}

void
RelayFloodHelper::Install(const NodeContainer& nodes) const
{
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        nodes.Get(i)->AggregateObject(m_factory.Create<relay::FloodService>());
    }
}

Ptr<relay::FloodService>
RelayFloodHelper::GetService(Ptr<Node> node)
{
    return node->GetObject<relay::FloodService>();
}

int64_t
RelayFloodHelper::AssignStreams(const NodeContainer& nodes, int64_t stream)
{
    int64_t used = 0;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        used += GetService(nodes.Get(i))->AssignStreams(stream + used);
    }
    return used;
}

} // namespace ns3
