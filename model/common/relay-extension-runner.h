// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_EXTENSION_RUNNER_H
#define RELAY_EXTENSION_RUNNER_H

#include "relay-agent.h"
#include "relay-dialect.h"
#include "relay-notices.h"

#include <list>

namespace ns3::relay
{

/// Stands between an extension and one life of its protocol. Data is in relay-extension-data.cc.
class ExtensionRunner
{
  public:
    ExtensionRunner(RoutingProtocol& owner, Host& node, Agent& agent, uint16_t port);
    ~ExtensionRunner();
    ExtensionRunner(const ExtensionRunner&) = delete;
    ExtensionRunner& operator=(const ExtensionRunner&) = delete;

    // Control messages

    /// Asks Sends(). \return the message if it is to leave now; a delayed one is sent from here
    std::optional<ControlMessage> Screen(std::unique_ptr<MessageContent> content);
    /// Asks Receives(), and hands the message to the protocol when it is due.
    void Receive(std::unique_ptr<MessageContent> content);
    ControlMessage Compose(const std::string& type);
    /// Sends a message of the extension to a neighbour, or to MessageContent::EVERYONE.
    void Send(ControlMessage message, Ip receiver);
    void AcceptLater(const ControlMessage& message, const Time& delay);

    // Data

    /// \return a route by which a packet of this node comes back, whole, to TakeForward(); or null
    Ptr<Ipv4Route> Divert(Ipv4Address destination);
    /// \return whether the packet is the extension's business, and is now taken care of
    bool TakeForward(const Transit& transit);
    /// Likewise for a unicast packet that has reached this node.
    bool TakeDelivery(const Transit& transit, Ipv4RoutingProtocol::LocalDeliverCallback deliver);
    /// The packet that IP has just passed in came from \p neighbor.
    void NameSender(Ip neighbor);
    void Overhear(Ip from, Ip to, const Packet& packet);
    void EndHop(Ip neighbor, const Packet& payload, const Ipv4Header& header, bool acknowledged);
    /// Reports the packets that are being delayed as lost.
    void BeforeRestart();

    // The node

    /// \return nothing while the node has no interface. Throws if \p neighbor cannot be one.
    std::optional<LinkId> LinkTo(Ip neighbor);
    double SignalOf(Ip neighbor);
    /// \return the key of a node in the book of fields
    Ip PageOf(Ip node) const;
    /// Runs \p action later, unless the protocol has restarted by then.
    EventId Schedule(const Time& delay, std::function<void()> action);

    RoutingProtocol& protocol;
    Host& host;
    const std::unique_ptr<Dialect> dialect;

  private:
    using Signals = std::map<Address, double>;

    void Transmit(const ControlMessage& message);
    void Accept(const ControlMessage& message);
    void NoteFields(Ip node, const FieldMap& fields);
    /// \return the interface for packets to \p destination; null if it is not in our network
    const Interface* PlaceOf(Ip destination);
    bool IsControl(const Packet& payload, const Ipv4Header& header) const;
    /// Runs \p action once the packet's sender is known.
    void WithSender(const Transit& transit, std::function<void(Ip)> action);
    /// Applies a verdict on \p packet, and calls \p proceed with what has become of it.
    void Conclude(bool allowed,
                  DataPacket& packet,
                  Transit transit,
                  std::function<void(const Transit&)> proceed);
    void Route(const Transit& transit, std::optional<LinkId> chosen);

    Extension& m_extension;
    Agent& m_agent;
    uint16_t m_port;
    uint16_t m_noticeSequence;
    std::function<void(Ip)> m_awaitingSender;
    std::list<Transit> m_delayed;
    std::shared_ptr<Signals> m_signals = std::make_shared<Signals>(); ///< radios hold it weakly
    Deferred m_timers;
};

} // namespace ns3::relay

#endif // RELAY_EXTENSION_RUNNER_H
