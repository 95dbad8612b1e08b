// SPDX-License-Identifier: GPL-2.0-only

#include "relay-node-stack.h"

#include "ns3/arp-l3-protocol.h"
#include "ns3/icmpv4-l4-protocol.h"
#include "ns3/object-ptr-container.h"
#include "ns3/packet-socket-factory.h"
#include "ns3/simulator.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/udp-l4-protocol.h"

#include <stdexcept>

namespace ns3
{

namespace relay
{

struct RetiredPart : SimpleRefCount<RetiredPart>
{
    Object* object = nullptr;
};

} // namespace relay

// Only this template may set an object's TypeId. Its general form would also construct the object
// again, which recent releases refuse for a plain Object.
template <>
Ptr<relay::RetiredPart>
CompleteConstruct(relay::RetiredPart* retired)
{
    retired->object->SetTypeId(Object::GetTypeId());
    return nullptr;
}

} // namespace ns3

namespace ns3::relay
{

namespace
{

std::set<const Object*>
AggregatesOf(const Object& object)
{
    std::set<const Object*> parts;
    for (auto each = object.GetAggregateIterator(); each.HasNext();)
    {
        parts.insert(PeekPointer(each.Next()));
    }
    return parts;
}

/// ns-3 can neither take an object off a node nor hold two of a type. It can retype one as Object.
void
HideFromGetObject(Object* object)
{
    RetiredPart retired;
    retired.object = object;
    CompleteConstruct(&retired);
    if (object->GetInstanceTypeId() != Object::GetTypeId())
    {
        throw std::runtime_error("a node cannot return with a new " +
                                 object->GetInstanceTypeId().GetName() +
                                 ", as that class overrides GetInstanceTypeId");
    }
}

} // namespace

Ptr<NodeStack>
NodeStack::Install(Ptr<Node> node, RoutingRecipe recipe)
{
    const auto arp = CreateObject<ArpL3Protocol>();
    node->AggregateObject(arp);
    const auto stack = CreateObject<NodeStack>();
    node->AggregateObject(stack);
    node->AggregateObject(CreateObject<Icmpv4L4Protocol>());
    stack->m_recipe = std::move(recipe);
    stack->CreateProtocol();
    const auto trafficControl = CreateObject<TrafficControlLayer>();
    node->AggregateObject(trafficControl);
    node->AggregateObject(CreateObject<UdpL4Protocol>());
    node->AggregateObject(CreateObject<TcpL4Protocol>());
    node->AggregateObject(CreateObject<PacketSocketFactory>());
    arp->SetTrafficControl(trafficControl);
    stack->CompleteProtocol();
    return stack;
}

void
NodeStack::CreateProtocol()
{
    CollectParts([this]() {
        Ptr<Ipv4RoutingProtocol> protocol = m_recipe.helper->Create(GetObject<Node>());
        if (!protocol)
        {
            throw std::invalid_argument("the routing helper made no protocol");
        }
        if (m_recipe.selfishDrop)
        {
            protocol = CreateObject<RoutingGate>(protocol, *m_recipe.entry, m_recipe.selfishDrop);
        }
        // ns-3's AODV and DSDV, and the many protocols made from them, assert a new stack here.
        m_showsLoopbackOnly = true;
        SetRoutingProtocol(protocol);
        m_showsLoopbackOnly = false;
    });
}

void
NodeStack::CompleteProtocol()
{
    const Ptr<Node> node = GetObject<Node>();
    if (m_recipe.entry->install)
    {
        CollectParts([&]() { m_recipe.entry->install(node); });
    }
    m_recipe.entry->assignStreams(node, m_recipe.stream);
}

void
NodeStack::CollectParts(const std::function<void()>& step)
{
    const auto before = AggregatesOf(*this);
    step();
    for (const Object* part : AggregatesOf(*this))
    {
        if (before.count(part) == 0)
        {
            m_protocolParts.push_back(const_cast<Object*>(part));
        }
    }
}

void
NodeStack::RetireProtocol()
{
    for (const Ptr<Socket>& socket : m_protocolSockets)
    {
        socket->Close();
        socket->ShutdownSend();
    }
    m_protocolSockets.clear();
    for (Object* part : m_protocolParts)
    {
        HideFromGetObject(part);
    }
    m_protocolParts.clear();
    m_retired.push_back(GetRoutingProtocol());
}

// The new instance is told what the first one was, in the same order.
void
NodeStack::Reboot()
{
    RetireProtocol();
    Simulator::ScheduleNow(&NodeStack::BeginStartUp, this);
    BeginStartUp();
    CreateProtocol();
    CompleteProtocol();
    for (uint32_t i = 1; i < GetNInterfaces(); ++i)
    {
        for (uint32_t k = 0; k < GetNAddresses(i); ++k)
        {
            GetRoutingProtocol()->NotifyAddAddress(i, GetAddress(i, k));
        }
        SetUp(i);
    }
    Initialize();
    EndStartUp();
    Simulator::ScheduleNow(&NodeStack::EndStartUp, this);
}

void
NodeStack::BeginStartUp()
{
    m_socketsBefore = OpenSockets();
}

void
NodeStack::EndStartUp()
{
    for (const Ptr<Socket>& socket : OpenSockets())
    {
        if (m_socketsBefore.count(socket) == 0)
        {
            m_protocolSockets.push_back(socket);
        }
    }
    m_socketsBefore.clear();
}

std::set<Ptr<Socket>>
NodeStack::OpenSockets() const
{
    ObjectPtrContainerValue udp;
    GetObject<UdpL4Protocol>()->GetAttribute("SocketList", udp);
    std::set<Ptr<Socket>> sockets = m_rawSockets;
    for (auto each = udp.Begin(); each != udp.End(); ++each)
    {
        sockets.insert(DynamicCast<Socket>(each->second));
    }
    return sockets;
}

uint32_t
NodeStack::GetNInterfaces() const
{
    return m_showsLoopbackOnly ? 1 : Ipv4L3Protocol::GetNInterfaces();
}

Ptr<Socket>
NodeStack::CreateRawSocket()
{
    return *m_rawSockets.insert(Ipv4L3Protocol::CreateRawSocket()).first;
}

void
NodeStack::DoDispose()
{
    m_recipe = {};
    m_protocolSockets.clear();
    m_socketsBefore.clear();
    m_rawSockets.clear();
    m_retired.clear();
    Ipv4L3Protocol::DoDispose();
}

} // namespace ns3::relay
