// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_TEST_NETWORK_H
#define RELAY_TEST_NETWORK_H

#include "../model/common/relay-bytes.h"

#include "ns3/ipv4-header.h"
#include "ns3/ipv4.h"
#include "ns3/relay-module.h"
#include "ns3/simple-net-device.h"
#include "ns3/socket.h"

#include <functional>
#include <optional>

namespace ns3
{
namespace relay
{
namespace testing
{

class GraphChannel;

/**
 * Nodes with real IP stacks on a cheap broadcast medium whose links are those of a graph.
 * Node i has the address 10.1.0.1 + i. Its destructor ends the simulation.
 */
class TestNetwork
{
  public:
    using Routing = std::function<const Ipv4RoutingHelper&(uint32_t node)>;

    struct Datagram
    {
        uint32_t sender;
        Time at;
        Ipv4Header ip;
        uint16_t port;
        Bytes payload;
    };

    static constexpr uint16_t DATA_PORT = 9;

    TestNetwork(const Graph& graph,
                const Ipv4RoutingHelper& routing,
                uint64_t seed = 1,
                const char* mask = "/16");
    TestNetwork(const Graph& graph,
                const Routing& routing,
                uint64_t seed = 1,
                const char* mask = "/16");
    ~TestNetwork();
    TestNetwork(const TestNetwork&) = delete;
    TestNetwork& operator=(const TestNetwork&) = delete;

    static Ipv4Address AddressOf(uint32_t node);
    /// \return the node that has \p address on any interface
    uint32_t NodeWith(Ipv4Address address) const;

    template <typename Addresses>
    NodeList NodesWith(const Addresses& addresses) const
    {
        NodeList list;
        for (const Ipv4Address& address : addresses)
        {
            list.push_back(NodeWith(address));
        }
        return list;
    }

    const NodeContainer& Nodes() const;
    Ptr<Ipv4> Ip(uint32_t node) const;
    Ptr<RoutingProtocol> Protocol(uint32_t node) const;
    Ptr<OlsrRoutingProtocol> Olsr(uint32_t node) const;
    Ptr<AodvRoutingProtocol> Aodv(uint32_t node) const;

    void SetLinks(const Graph& graph);
    void SetLink(uint32_t a, uint32_t b, bool up);
    void SetOneWay(uint32_t from, uint32_t to, bool up);
    /// Loses each reception with this probability.
    void SetLoss(double probability);
    /// Gives two nodes a further interface each, on a medium of their own. \return their addresses
    std::pair<Ipv4Address, Ipv4Address> AddWire(uint32_t a, uint32_t b);

    static void Run(double seconds);
    void Send(uint32_t from, Ipv4Address to);
    /// \return the data packets that have reached \p node
    uint32_t Received(uint32_t node) const;
    /// Sends one packet and runs for \p seconds. \return whether it arrived
    bool Delivers(uint32_t from, uint32_t to, double seconds = 1);
    /// Hands \p node a datagram as if from the neighbour \p from, which need not exist.
    void Inject(uint32_t from,
                uint32_t node,
                uint16_t port,
                const Bytes& payload,
                bool broadcast = true,
                uint8_t ttl = 1);

    /// Forgets what was recorded, and records the UDP datagrams sent on the graph from now on.
    void Record();
    const std::vector<Datagram>& Recorded() const;
    /// \return the nodes that a packet would visit after \p from; nothing at a dead end or a loop
    std::optional<NodeList> FollowRoutes(uint32_t from, uint32_t to) const;

  private:
    Ptr<SimpleNetDevice> AddInterface(uint32_t node,
                                      Ptr<SimpleChannel> channel,
                                      Ipv4Address address,
                                      const char* mask);
    void Arrived(Ptr<Socket> socket);

    NodeContainer m_nodes;
    Ptr<GraphChannel> m_channel;
    std::vector<Ptr<Socket>> m_sockets;
    std::vector<uint32_t> m_received;
    uint32_t m_wires = 0;
};

/// Connects a lambda to a trace source, which older releases cannot do by themselves.
template <typename... Arguments>
struct Watch
{
    using Function = std::function<void(Arguments...)>;

    Watch(Ptr<Object> object, const std::string& source, Function function)
    {
        const auto holder = Create<Holder>();
        holder->function = std::move(function);
        NS_ABORT_UNLESS(
            object->TraceConnectWithoutContext(source, MakeCallback(&Holder::Call, holder)));
    }

    struct Holder : SimpleRefCount<Holder>
    {
        void Call(Arguments... arguments)
        {
            function(arguments...);
        }

        Function function;
    };
};

} // namespace testing
} // namespace relay
} // namespace ns3

#endif // RELAY_TEST_NETWORK_H
