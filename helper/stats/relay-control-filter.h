// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_CONTROL_FILTER_H
#define RELAY_CONTROL_FILTER_H

#include "relay-ip-headers.h"

#include "ns3/ipv4.h"
#include "ns3/node.h"

#include <map>
#include <set>
#include <tuple>

namespace ns3::relay
{

constexpr uint16_t DSDV_PORT = 269;

/**
 * Tells a routing protocol's packets from all others. The protocols that are known here have their
 * ports. Any other is found out by its habits: it opens a UDP port as its node starts, and talks to
 * the same port on its neighbours; or it has an IP protocol number of its own.
 */
class ControlFilter : public SimpleRefCount<ControlFilter>
{
  public:
    void Watch(Ptr<Node> node);
    void SetPort(uint16_t port, bool isControl);
    void ClaimOpenPorts();
    /// Judges a packet, or its first fragment, that \p ip is sending.
    bool IsControl(const Packet& packet, const IpHeaders& headers, Ipv4& ip);

  private:
    bool IsControlPort(const IpHeaders& headers, Ipv4& ip);
    bool IsOpenedByProtocol(uint16_t port, Ptr<Node> node) const;
    void NoteScriptPorts();
    void NoteStartPorts();

    std::map<uint16_t, bool> m_verdicts;
    /// The node, the two ports and the destination of datagrams that were found to be data.
    std::set<std::tuple<const Ipv4*, uint16_t, uint16_t, Ip>> m_data;
    std::vector<uint32_t> m_strangers; ///< the nodes that run a protocol not known here
    std::set<uint16_t> m_earlyPorts;   ///< open when the helper was installed
    std::set<uint16_t> m_scriptPorts;  ///< opened after that, before the simulation began
    std::set<uint16_t> m_startPorts;   ///< open once nodes had started, and applications had not
};

} // namespace ns3::relay

#endif // RELAY_CONTROL_FILTER_H
