// SPDX-License-Identifier: GPL-2.0-only

#include "relay-presence.h"

#include "ns3/simulator.h"

#include <stdexcept>

namespace ns3::relay
{

NS_OBJECT_ENSURE_REGISTERED(Presence);

TypeId
Presence::GetTypeId()
{
static TypeId tid = TypeId("ns3::relay::Presence").SetParent<Object>().SetGroupName("Relay").AddConstructor<Presence>()
.AddTraceSource("Change", "The node left or returned.", MakeTraceSourceAccessor(&Presence::m_change), "ns3::relay::Presence::ChangeTracedCallback");
return tid;
}

Ptr<Presence>
Presence::Of(Ptr<Node> node)
{
if (!node->GetObject<Presence>()) { node->AggregateObject(CreateObject<Presence>()); }
return node->GetObject<Presence>();
}

bool
Presence::IsPresent(Ptr<const Node> node)
{
const auto presence = node->GetObject<Presence>();
return !presence || presence->m_absences == 0;
}

void
Presence::ScheduleAbsence(const Time& from, const Time& until)
{
if (from < Now() || until < from) { throw std::invalid_argument("an absence cannot begin in the past or end before it begins"); }
if (until == from) { return; }
const uint32_t context = GetObject<Node>()->GetId();
Simulator::ScheduleWithContext(context, from - Now(), &Presence::Leave, this);
if (until != Time::Max()) { Simulator::ScheduleWithContext(context, until - Now(), &Presence::Return, this); }
}

void
Presence::Leave()
{
if (m_absences++ == 0) { m_change(GetObject<Node>(), false); }
}

void
Presence::Return()
{
if (--m_absences == 0) { m_change(GetObject<Node>(), true); }
}

} // namespace ns3::relay
