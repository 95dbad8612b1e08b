// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_AODV_BROADCASTS_H
#define RELAY_AODV_BROADCASTS_H

#include "../common/relay-expiring-map.h"
#include "relay-aodv-state.h"

namespace ns3::relay::aodv_detail
{

/// Relays broadcast data through the network, once for each node, as ns-3's AODV does.
class Broadcasts
{
  public:
    explicit Broadcasts(State& state);

    /// \return whether the packet is new, and so to be delivered here
    bool Accept(const Transit& transit);
    std::size_t GetSize() const;

  private:
    State& m_state;
    ExpiringMap<bool> m_seen; ///< true for the first fragment of one of AODV's own packets
};

} // namespace ns3::relay::aodv_detail

#endif // RELAY_AODV_BROADCASTS_H
