// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_OLSR_RELAYS_H
#define RELAY_OLSR_RELAYS_H

#include "../common/relay-local-graph.h"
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

/// Asks the flooding rule whether this node relays a message.
class Volunteer
{
  public:
    bool Relays(const State& state, double draw);

  private:
    std::optional<LocalGraph> m_local;
    uint64_t m_version = 0;
};

/// \return whether \p selector, which may be null, works on a reduced graph
bool Reduces(const Ptr<Selector>& selector);

} // namespace ns3::relay::olsr_detail

#endif // RELAY_OLSR_RELAYS_H
