// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_AGENT_H
#define RELAY_AGENT_H

#include "relay-control-channel.h"
#include "relay-copy-filter.h"
#include "relay-expiring-map.h"
#include "relay-notices.h"

#include "ns3/relay-extension.h"
#include "ns3/relay-routing-protocol.h"
#include "ns3/traced-callback.h"

namespace ns3::relay
{

class Dialect;
struct Transit;

/// What the node offers a routing protocol. It survives restarts.
struct Host : LinkOptions
{
    Ptr<Ipv4> ipv4;
    std::unique_ptr<ControlChannel> channel;
    Ptr<UniformRandomVariable> random;
    std::set<uint32_t> excluded;
    RoutingProtocol::ForwardFilter filter;
    CopyFilter copies; ///< in use with salvage
    Ptr<Extension> extension;
    ExtensionRunner* runner = nullptr; ///< null without an extension
    FieldBook fields;
    uint64_t malformed = 0;
    TracedCallback<const MessageEvent&> messageTrace;
    TracedCallback<Ptr<const Packet>, const Ipv4Header&, DropReason> dataDropTrace;

    /// \return a time drawn uniformly from zero to \p highest
    Time Jitter(const Time& highest) const
    {
        return Seconds(random->GetValue(0, highest.GetSeconds()));
    }

    void Report(MessageEvent::Action action,
                const char* type,
                Ip originator,
                const char* cause = "") const
    {
        if (!messageTrace.IsEmpty())
        {
            messageTrace({action, type, Ipv4Address(originator), cause});
        }
    }

    void ReportDrop(const char* type, Ip originator, const char* cause) const
    {
        Report(MessageEvent::DROPPED, type, originator, cause);
    }

    void ReportMalformed(Ip sender)
    {
        ++malformed;
        ReportDrop("unknown", sender, "malformed");
    }

    /// Asks the forward filter, and reports a veto.
    bool MayForward(Ptr<const Packet> packet, const Ipv4Header& header) const
    {
        const bool allowed = !filter || filter(packet, header);
        if (!allowed)
        {
            dataDropTrace(packet, header, DropReason::VETOED);
        }
        return allowed;
    }

    /// Sends a packet along \p route, unless it is another node's and the forward filter objects.
    void PassOn(const Transit& transit, Ptr<Ipv4Route> route) const;
    Ptr<Ipv4Route> LoopbackRoute(Ipv4Address source, Ipv4Address destination) const;

    /// \return null if the book has nothing under \p node
    const FieldMap* FieldsOf(Ip node) const
    {
        const auto found = fields.find(node);
        return found == fields.end() ? nullptr : &found->second;
    }
};

/// A data packet on its way through RouteInput.
struct Transit
{
    Ptr<const Packet> packet;
    Ipv4Header header;
    uint32_t inputInterface;
    Ipv4RoutingProtocol::UnicastForwardCallback forward;
    Ipv4RoutingProtocol::ErrorCallback fail;
};

/// \return a number that tells a packet, or a fragment, from others on their way at the same time
uint64_t IdentityOf(const Ipv4Header& header);

/// One life of a routing protocol on a node, from a start to the next restart.
class Agent : public ControlChannel::Listener
{
  public:
    explicit Agent(Host& host);

    /// Routes the packet again, as if it had just come.
    void Returned(const Interface& interface,
                  Ptr<Packet> packet,
                  const Ipv4Header& header) override;
    /// An override must call this first.
    void Overheard(const Interface& interface, Ip neighbor, const Packet& packet) override;
    void Snooped(const Interface& interface, Ip from, Ip to, const Packet& packet) override;
    void HopEnded(const Interface& interface,
                  Ip neighbor,
                  Ptr<const Packet> packet,
                  const Ipv4Header& header,
                  bool acknowledged) override;

    /// \return a route for a unicast packet of this node, or null. \p packet and \p oif may be
    /// null.
    virtual Ptr<Ipv4Route> RouteOwn(Ptr<Packet> packet,
                                    const Ipv4Header& header,
                                    Ptr<NetDevice> oif) = 0;
    /// \return whether the agent took care of a unicast packet for another node
    virtual bool Forward(const Transit& transit) = 0;

    /// \return whether a broadcast data packet is to be delivered here
    virtual bool AcceptBroadcast(const Transit& /*transit*/)
    {
        return true;
    }

    virtual void BeforeRestart()
    {
    }

    virtual std::size_t GetStateSize() const = 0;
    /// \return the protocol's side of an extension, which must not outlive the agent. Throws by
    /// default.
    virtual std::unique_ptr<Dialect> MakeDialect();

    Courier& GetCourier()
    {
        return m_courier;
    }

  protected:
    /// Takes a datagram that is not in the protocol's format: a notice, or else malformed.
    void ReceiveOther(const Datagram& datagram);

    /// \return whether this node passes on the notices that a neighbour floods
    virtual bool RelaysFor(const LinkId& /*link*/) const
    {
        return true;
    }

    Host& m_host;

  private:
    Courier m_courier{m_host, [this](const LinkId& link) { return RelaysFor(link); }};
    ExpiringMap<std::optional<Time>> m_firstReturns; ///< by packet
};

} // namespace ns3::relay

#endif // RELAY_AGENT_H
