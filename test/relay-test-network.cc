// SPDX-License-Identifier: GPL-2.0-only

#include "relay-test-network.h"

#include "ns3/arp-l3-protocol.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-route.h"
#include "ns3/random-variable-stream.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simple-channel.h"
#include "ns3/simulator.h"
#include "ns3/udp-header.h"
#include "ns3/udp-socket-factory.h"

namespace ns3
{
namespace relay
{
namespace testing
{

namespace
{

constexpr uint8_t UDP_PROTOCOL = 17;

Mac48Address
MacOf(Ipv4Address address)
{
    uint8_t bytes[6] = {2, 0};
    address.Serialize(bytes + 2);
    Mac48Address mac;
    mac.CopyFrom(bytes);
    return mac;
}

} // namespace

class GraphChannel : public SimpleChannel
{
  public:
    void Send(Ptr<Packet> packet,
              uint16_t protocol,
              Mac48Address to,
              Mac48Address from,
              Ptr<SimpleNetDevice> device) override
    {
        const uint32_t sender = device->GetNode()->GetId();
        if (recording && protocol == Ipv4L3Protocol::PROT_NUMBER)
        {
            Note(sender, packet->Copy());
        }
        for (uint32_t node : hearers[sender].ToList())
        {
            const bool addressed = to.IsGroup() || to == MacOf(TestNetwork::AddressOf(node));
            if (addressed && (loss == 0 || random->GetValue() >= loss))
            {
                Simulator::ScheduleWithContext(node,
                                               MilliSeconds(1),
                                               &SimpleNetDevice::Receive,
                                               devices[node],
                                               packet->Copy(),
                                               protocol,
                                               to,
                                               from);
            }
        }
    }

    std::vector<Ptr<SimpleNetDevice>> devices;
    std::vector<NodeSet> hearers;
    double loss = 0;
    Ptr<UniformRandomVariable> random = CreateObject<UniformRandomVariable>();
    bool recording = false;
    std::vector<TestNetwork::Datagram> recorded;

  private:
    void Note(uint32_t sender, Ptr<Packet> packet)
    {
        Ipv4Header ip;
        packet->RemoveHeader(ip);
        if (ip.GetProtocol() == UDP_PROTOCOL && ip.GetFragmentOffset() == 0)
        {
            UdpHeader udp;
            packet->RemoveHeader(udp);
            Bytes payload(packet->GetSize());
            packet->CopyData(payload.data(), payload.size());
            recorded.push_back({sender, Now(), ip, udp.GetDestinationPort(), payload});
        }
    }
};

TestNetwork::TestNetwork(const Graph& graph,
                         const Ipv4RoutingHelper& routing,
                         uint64_t seed,
                         const char* mask)
    : TestNetwork(
          graph,
          [&](uint32_t) -> const Ipv4RoutingHelper& { return routing; },
          seed,
          mask)
{
}

TestNetwork::TestNetwork(const Graph& graph,
                         const Routing& routing,
                         uint64_t seed,
                         const char* mask)
    : m_received(graph.GetSize())
{
    RngSeedManager::SetRun(seed);
    m_nodes.Create(graph.GetSize());
    m_channel = CreateObject<GraphChannel>();
    m_channel->random->SetStream(0);
    SetLinks(graph);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    for (uint32_t node = 0; node < graph.GetSize(); ++node)
    {
        stack.SetRoutingHelper(routing(node));
        stack.Install(m_nodes.Get(node));
        m_channel->devices.push_back(AddInterface(node, m_channel, AddressOf(node), mask));
        const auto socket = Socket::CreateSocket(m_nodes.Get(node), UdpSocketFactory::GetTypeId());
        socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), DATA_PORT));
        socket->SetAllowBroadcast(true);
        socket->SetRecvCallback(MakeCallback(&TestNetwork::Arrived, this));
        m_sockets.push_back(socket);
    }
    stack.AssignStreams(m_nodes, 100000);
    RelayOlsrHelper().AssignStreams(m_nodes, 200000);
    RelayAodvHelper().AssignStreams(m_nodes, 300000);
}

TestNetwork::~TestNetwork()
{
    Simulator::Destroy();
    m_channel->devices.clear();
    RngSeedManager::SetRun(1);
}

Ptr<SimpleNetDevice>
TestNetwork::AddInterface(uint32_t node,
                          Ptr<SimpleChannel> channel,
                          Ipv4Address address,
                          const char* mask)
{
    const auto device = CreateObject<SimpleNetDevice>();
    device->SetAddress(MacOf(address));
    device->SetMtu(1500);
    device->SetChannel(channel);
    m_nodes.Get(node)->AddDevice(device);
    const uint32_t interface = Ip(node)->AddInterface(device);
    Ip(node)->AddAddress(interface, Ipv4InterfaceAddress(address, Ipv4Mask(mask)));
    Ip(node)->SetUp(interface);
    return device;
}

Ipv4Address
TestNetwork::AddressOf(uint32_t node)
{
    return Ipv4Address(0x0a010001 + node);
}

uint32_t
TestNetwork::NodeWith(Ipv4Address address) const
{
    for (uint32_t node = 0; address.Get() >> 16 != 0x0a01 && node < m_nodes.GetN(); ++node)
    {
        if (Ip(node)->GetInterfaceForAddress(address) >= 0)
        {
            return node;
        }
    }
    return address.Get() - AddressOf(0).Get();
}

const NodeContainer&
TestNetwork::Nodes() const
{
    return m_nodes;
}

Ptr<Ipv4>
TestNetwork::Ip(uint32_t node) const
{
    return m_nodes.Get(node)->GetObject<Ipv4>();
}

Ptr<RoutingProtocol>
TestNetwork::Protocol(uint32_t node) const
{
    return m_nodes.Get(node)->GetObject<RoutingProtocol>();
}

Ptr<OlsrRoutingProtocol>
TestNetwork::Olsr(uint32_t node) const
{
    return m_nodes.Get(node)->GetObject<OlsrRoutingProtocol>();
}

Ptr<AodvRoutingProtocol>
TestNetwork::Aodv(uint32_t node) const
{
    return m_nodes.Get(node)->GetObject<AodvRoutingProtocol>();
}

void
TestNetwork::SetLinks(const Graph& graph)
{
    m_channel->hearers.clear();
    for (uint32_t node = 0; node < graph.GetSize(); ++node)
    {
        m_channel->hearers.push_back(graph.NeighborsOf(node));
    }
}

void
TestNetwork::SetLink(uint32_t a, uint32_t b, bool up)
{
    SetOneWay(a, b, up);
    SetOneWay(b, a, up);
}

void
TestNetwork::SetOneWay(uint32_t from, uint32_t to, bool up)
{
    up ? m_channel->hearers[from].Add(to) : m_channel->hearers[from].Remove(to);
}

void
TestNetwork::SetLoss(double probability)
{
    m_channel->loss = probability;
}

std::pair<Ipv4Address, Ipv4Address>
TestNetwork::AddWire(uint32_t a, uint32_t b)
{
    const auto channel = CreateObject<SimpleChannel>();
    const uint32_t network = 0x0a020000 + (m_wires++ << 8);
    AddInterface(a, channel, Ipv4Address(network + 1), "/24");
    AddInterface(b, channel, Ipv4Address(network + 2), "/24");
    return {Ipv4Address(network + 1), Ipv4Address(network + 2)};
}

void
TestNetwork::Run(double seconds)
{
    Simulator::Stop(Seconds(seconds));
    Simulator::Run();
}

void
TestNetwork::Send(uint32_t from, Ipv4Address to)
{
    const auto send = +[](Ptr<Socket> socket, Ipv4Address address) {
        socket->SendTo(Create<Packet>(100), 0, InetSocketAddress(address, DATA_PORT));
    };
    Simulator::ScheduleWithContext(from, Time(0), send, m_sockets[from], to);
}

void
TestNetwork::Arrived(Ptr<Socket> socket)
{
    while (socket->Recv())
    {
        ++m_received[socket->GetNode()->GetId()];
    }
}

uint32_t
TestNetwork::Received(uint32_t node) const
{
    return m_received[node];
}

bool
TestNetwork::Delivers(uint32_t from, uint32_t to, double seconds)
{
    const uint32_t before = Received(to);
    Send(from, AddressOf(to));
    Run(seconds);
    return Received(to) > before;
}

void
TestNetwork::Inject(uint32_t from,
                    uint32_t node,
                    uint16_t port,
                    const Bytes& payload,
                    bool broadcast,
                    uint8_t ttl)
{
    const auto packet = Create<Packet>(payload.data(), payload.size());
    UdpHeader udp;
    udp.SetSourcePort(port);
    udp.SetDestinationPort(port);
    packet->AddHeader(udp);
    Ipv4Header ip;
    ip.SetSource(AddressOf(from));
    ip.SetDestination(broadcast ? Ipv4Address("10.1.255.255") : AddressOf(node));
    ip.SetProtocol(UDP_PROTOCOL);
    ip.SetTtl(ttl);
    ip.SetPayloadSize(packet->GetSize());
    packet->AddHeader(ip);
    Simulator::ScheduleWithContext(node,
                                   Time(0),
                                   &SimpleNetDevice::Receive,
                                   m_channel->devices[node],
                                   packet,
                                   Ipv4L3Protocol::PROT_NUMBER,
                                   broadcast ? Mac48Address::GetBroadcast()
                                             : MacOf(AddressOf(node)),
                                   MacOf(AddressOf(from)));
}

void
TestNetwork::Record()
{
    m_channel->recording = true;
    m_channel->recorded.clear();
}

const std::vector<TestNetwork::Datagram>&
TestNetwork::Recorded() const
{
    return m_channel->recorded;
}

std::optional<NodeList>
TestNetwork::FollowRoutes(uint32_t from, uint32_t to) const
{
    Ipv4Header header;
    header.SetDestination(AddressOf(to));
    NodeList path;
    for (uint32_t node = from; node != to; path.push_back(node))
    {
        Socket::SocketErrno error = Socket::ERROR_NOTERROR;
        const auto route =
            Ip(node)->GetRoutingProtocol()->RouteOutput(Create<Packet>(), header, nullptr, error);
        if (!route || route->GetGateway().IsLocalhost() || path.size() > m_nodes.GetN())
        {
            return std::nullopt;
        }
        node = NodeWith(route->GetGateway());
    }
    return path;
}

} // namespace testing
} // namespace relay
} // namespace ns3
