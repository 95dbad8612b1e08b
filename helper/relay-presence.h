// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_PRESENCE_H
#define RELAY_PRESENCE_H

#include "ns3/node.h"
#include "ns3/nstime.h"
#include "ns3/traced-callback.h"

namespace ns3::relay
{

/**
 * Lets a node come and go. An absent node neither sends, hears nor routes, and is offered no
 * traffic. It loses the packets that it held, and returns with no routing state.
 *
 * Absences may overlap, as when a node fails and its battery then runs out. The node is present
 * while none of them lasts.
 */
class Presence : public Object
{
  public:
    static TypeId GetTypeId();

    /// \return the object aggregated to \p node, made at the first call. It changes no run by itself.
    static Ptr<Presence> Of(Ptr<Node> node);
    /// \return whether \p node takes part now. One without a Presence always does.
    static bool IsPresent(Ptr<const Node> node);

    /// Makes the node absent between two simulation times. Without \p until it never returns.
    void ScheduleAbsence(const Time& from, const Time& until = Time::Max());

    /**
     * The signature of the trace source "Change". It fires once IsPresent gives the new answer,
     * and before a leaving node drops its packets.
     */
    typedef void (*ChangeTracedCallback)(Ptr<Node> node, bool present);

  private:
    void Leave();
    void Return();

    uint32_t m_absences = 0;
    TracedCallback<Ptr<Node>, bool> m_change;
};

} // namespace ns3::relay

#endif // RELAY_PRESENCE_H
