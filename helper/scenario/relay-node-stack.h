// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_NODE_STACK_H
#define RELAY_NODE_STACK_H

#include "relay-routing-gate.h"

#include "ns3/ipv4-l3-protocol.h"

#include <set>

namespace ns3::relay
{

/// How to start routing on one node.
struct RoutingRecipe
{
    std::shared_ptr<const ProtocolEntry> entry;
    std::shared_ptr<const Ipv4RoutingHelper> helper;
    int64_t stream = 0;
    RoutingGate::Dropped selfishDrop{}; ///< empty unless the node is selfish
};

/**
 * A node's IPv4, which can replace its routing protocol by a new instance from the same helper.
 * That is the only way to clear the state of a protocol that knows nothing of restarts.
 *
 * The old instance cannot be destroyed, since its events are pending. It is cut off instead: IP no
 * longer asks it, the node no longer finds it, and the sockets that it opened are closed.
 */
class NodeStack : public Ipv4L3Protocol
{
  public:
    /// Gives \p node what InternetStackHelper does without IPv6, but around this class.
    static Ptr<NodeStack> Install(Ptr<Node> node, RoutingRecipe recipe);

    /// Sockets that open on the node between these two calls are the protocol's.
    void BeginStartUp();
    void EndStartUp();
    void Reboot();

    uint32_t GetNInterfaces() const override;
    Ptr<Socket> CreateRawSocket() override;

  protected:
    void DoDispose() override;

  private:
    void CreateProtocol();
    void CompleteProtocol();
    void RetireProtocol();
    /// Runs \p step, and takes what it aggregates to the node for parts of the protocol.
    void CollectParts(const std::function<void()>& step);
    std::set<Ptr<Socket>> OpenSockets() const;

    RoutingRecipe m_recipe;
    bool m_showsLoopbackOnly = false;
    std::vector<Object*> m_protocolParts;
    std::vector<Ptr<Socket>> m_protocolSockets;
    std::set<Ptr<Socket>> m_socketsBefore;
    std::set<Ptr<Socket>> m_rawSockets;
    std::vector<Ptr<Ipv4RoutingProtocol>> m_retired;
};

} // namespace ns3::relay

#endif // RELAY_NODE_STACK_H
