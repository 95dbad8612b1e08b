// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_TEST_AODV_H
#define RELAY_TEST_AODV_H

// What the AODV suites share.

#include "../model/aodv/relay-aodv-messages.h"
#include "relay-test-network.h"

#include "ns3/string.h"

namespace ns3
{
namespace relay
{
namespace testing
{

inline RelayAodvHelper
AodvWith(const std::string& selector, const std::map<std::string, std::string>& attributes = {})
{
    RelayAodvHelper aodv;
    if (!selector.empty())
    {
        aodv.SetForwarderSelector(selector);
    }
    for (const auto& [name, value] : attributes)
    {
        aodv.Set(name, StringValue(value));
    }
    return aodv;
}

/// \return the recorded messages of one type, HELLOs aside, each with its datagram
template <typename Message>
std::vector<std::pair<TestNetwork::Datagram, Message>>
RecordedAodv(const TestNetwork& network)
{
    std::vector<std::pair<TestNetwork::Datagram, Message>> found;
    for (const auto& datagram : network.Recorded())
    {
        const bool broadcast = (datagram.ip.GetDestination().Get() & 0xffff) == 0xffff;
        if (datagram.port != aodv_detail::PORT ||
            (broadcast && datagram.payload[0] == aodv_detail::RREP))
        {
            continue;
        }
        const auto message =
            aodv_detail::Decode(datagram.payload, datagram.ip.GetSource().Get()).value();
        if (const auto* wanted = std::get_if<Message>(&message))
        {
            found.emplace_back(datagram, *wanted);
        }
    }
    return found;
}

template <typename Message>
NodeList
SendersOf(const TestNetwork& network)
{
    NodeList senders;
    for (const auto& [datagram, message] : RecordedAodv<Message>(network))
    {
        senders.push_back(datagram.sender);
    }
    return senders;
}

/// \return the entry for \p destination; one that is not valid and has no hops if there is none
inline AodvRoute
RouteOf(const TestNetwork& network, uint32_t node, uint32_t destination)
{
    for (const AodvRoute& route : network.Aodv(node)->GetRoutes())
    {
        if (route.destination == TestNetwork::AddressOf(destination))
        {
            return route;
        }
    }
    return {};
}

} // namespace testing
} // namespace relay
} // namespace ns3

#endif // RELAY_TEST_AODV_H
