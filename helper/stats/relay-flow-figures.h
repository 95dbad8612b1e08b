// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_FLOW_FIGURES_H
#define RELAY_FLOW_FIGURES_H

#include "relay-flow-ledger.h"

namespace ns3::relay
{

/// Works out the figures of the run, of each flow and, unless \p interval is 0, of each interval.
void FillFlowFigures(const FlowLedger& ledger, const Time& interval, RelayStats& stats);

} // namespace ns3::relay

#endif // RELAY_FLOW_FIGURES_H
