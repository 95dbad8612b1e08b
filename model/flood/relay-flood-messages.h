// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_FLOOD_MESSAGES_H
#define RELAY_FLOOD_MESSAGES_H

#include "../common/relay-neighbor-exchange.h"

#include <variant>

namespace ns3::relay::flood_detail
{

struct Hello
{
    Time lifetime;
    Announcement announcement;
};

struct Data
{
    Ip originator = 0;
    uint32_t sequence = 0;
    uint8_t hops = 0;
    std::optional<RelayList> list{}; ///< none: every receiver relays, or decides by its rule
    Bytes payload{};
};

using Message = std::variant<Hello, Data>;

Bytes Encode(const Message& message, Ip sender);
std::optional<Message> Decode(const Bytes& packet, Ip sender);

} // namespace ns3::relay::flood_detail

#endif // RELAY_FLOOD_MESSAGES_H
