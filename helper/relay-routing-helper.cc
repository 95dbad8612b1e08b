// SPDX-License-Identifier: GPL-2.0-only

#include "relay-routing-helper.h"

#include "relay-catalog.h"

#include "ns3/pointer.h"

namespace ns3
{

RelayRoutingHelper::RelayRoutingHelper(TypeId protocol)
{
    m_factory.SetTypeId(protocol);
}

Ptr<Ipv4RoutingProtocol>
RelayRoutingHelper::Create(Ptr<Node> node) const
{
    const Ptr<relay::RoutingProtocol> protocol = m_factory.Create<relay::RoutingProtocol>();
    if (const auto excluded = m_exclusions.find(node->GetId()); excluded != m_exclusions.end())
    {
        protocol->SetInterfaceExclusions(excluded->second);
    }
    node->AggregateObject(protocol);
    return protocol;
}

void
RelayRoutingHelper::Set(const std::string& name, const AttributeValue& value)
{
    m_factory.Set(name, value);
}

void
RelayRoutingHelper::ExcludeInterface(Ptr<Node> node, uint32_t interface)
{
    m_exclusions[node->GetId()].insert(interface);
}

int64_t
RelayRoutingHelper::AssignStreams(const NodeContainer& nodes, int64_t stream)
{
    int64_t used = 0;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        if (const auto protocol =
                nodes.Get(i)->GetObject<relay::RoutingProtocol>(m_factory.GetTypeId()))
        {
            used += protocol->AssignStreams(stream + used);
        }
    }
    return used;
}

RelayOlsrHelper::RelayOlsrHelper()
    : RelayRoutingHelper(relay::OlsrRoutingProtocol::GetTypeId())
{
}

RelayOlsrHelper*
RelayOlsrHelper::Copy() const
{
    return new RelayOlsrHelper(*this);
}

void
RelayOlsrHelper::SetFloodingSelector(const std::string& name)
{
    SetFloodingSelector(relay::MakeSelector(name));
}

void
RelayOlsrHelper::SetFloodingSelector(Ptr<relay::Selector> selector)
{
    Set("FloodingSelector", PointerValue(selector));
}

void
RelayOlsrHelper::SetAdvertisedSelector(const std::string& name)
{
    SetAdvertisedSelector(relay::MakeSelector(name));
}

void
RelayOlsrHelper::SetAdvertisedSelector(Ptr<relay::Selector> selector)
{
    Set("AdvertisedSelector", PointerValue(selector));
}

RelayAodvHelper::RelayAodvHelper()
    : RelayRoutingHelper(relay::AodvRoutingProtocol::GetTypeId())
{
}

RelayAodvHelper*
RelayAodvHelper::Copy() const
{
    return new RelayAodvHelper(*this);
}

void
RelayAodvHelper::SetForwarderSelector(const std::string& name)
{
    SetForwarderSelector(relay::MakeSelector(name));
}

void
RelayAodvHelper::SetForwarderSelector(Ptr<relay::Selector> selector)
{
    Set("ForwarderSelector", PointerValue(selector));
}

} // namespace ns3
