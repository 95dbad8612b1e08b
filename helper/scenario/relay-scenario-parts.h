// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_SCENARIO_PARTS_H
#define RELAY_SCENARIO_PARTS_H

#include "relay-scenario.h"

#include "ns3/ipv4-interface-container.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/relay-convergence-monitor.h"
#include "ns3/relay-stats-helper.h"

// The steps that turn a Scenario into a network, and a finished run into JSON.

namespace ns3::relay
{

void InstallMobility(const Scenario& scenario, const NodeContainer& nodes);
NetDeviceContainer InstallRadios(const Scenario& scenario, const NodeContainer& nodes);
void InstallBatteries(const Scenario& scenario, const NetDeviceContainer& devices);
/// Installs IP with \p routing, or with the scenario's own protocol if that is null.
Ipv4InterfaceContainer InstallInternet(const Scenario& scenario,
                                       const NodeContainer& nodes,
                                       const NetDeviceContainer& devices,
                                       const Ipv4RoutingHelper* routing);

void AddStats(Json& result, const RelayStats& stats);
Json ToJson(const RelayConvergence& convergence);
Json DumpNodes(const Scenario& scenario,
               const NodeContainer& nodes,
               const Ipv4InterfaceContainer& interfaces);

} // namespace ns3::relay

#endif // RELAY_SCENARIO_PARTS_H
