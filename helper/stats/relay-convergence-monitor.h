// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_CONVERGENCE_MONITOR_H
#define RELAY_CONVERGENCE_MONITOR_H

#include "ns3/node-container.h"
#include "ns3/relay-olsr-routing-protocol.h"
#include "ns3/relay-stats-helper.h"

namespace ns3
{

/// How fast and how well OLSR's neighbourhood settles. Figures are means over nodes, or NaN.
struct RelayConvergence
{
    double symmetricSeconds; ///< until a node first had symmetric links to exactly those in range
    double stableMprSeconds; ///< until it chose the first MPR set that then lasted a hold time
    double stableShare;      ///< of the nodes with neighbours, those that ever got that far
    double recomputations;   ///< MPR computations up to that set
    double mprChanges;       ///< those of them that changed the set
    double disagreementSeconds;     ///< how long an MPR's selector set differs from a node's choice
    double lossDisagreementSeconds; ///< the same, from a lost HELLO that would have ended it
    uint64_t lossDisagreements;     ///< how often that happened
    double correctNeighborsShare;   ///< of the time after ten seconds, with the right neighbours
};

/// Haerri's measures of relay's OLSR, taken from its trace sources.
class RelayConvergenceMonitor
{
  public:
    /// \p inRange tells whether two of \p nodes, by their index, can hear each other now.
    RelayConvergenceMonitor(const NodeContainer& nodes,
                            std::function<bool(uint32_t, uint32_t)> inRange);
    /// Takes the true links from \p stats, which is faster. That helper must outlive the run.
    RelayConvergenceMonitor(const NodeContainer& nodes, const RelayStatsHelper& stats);
    ~RelayConvergenceMonitor();

    RelayConvergence GetResult() const;

  private:
    class Observer;

    Ptr<Observer> m_observer;
};

} // namespace ns3

#endif // RELAY_CONVERGENCE_MONITOR_H
