// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_OLSR_RELAYS_H
#define RELAY_OLSR_RELAYS_H

#include "relay-olsr-state.h"

#include <set>

namespace ns3::relay::olsr_detail
{

/// The sets that a node chooses among its neighbours, by main address.
struct Relays
{
    std::set<Ip> flooding;
    std::set<Ip> advertised;
    std::set<Ip> dropped; ///< neighbours whose link the graph reduction removed
};

/// Runs the selectors on what HELLOs have told us.
Relays ChooseRelays(const State& state);

/// \return whether \p selector, which may be null, works on a reduced graph
bool Reduces(const Ptr<Selector>& selector);

} // namespace ns3::relay::olsr_detail

#endif // RELAY_OLSR_RELAYS_H
