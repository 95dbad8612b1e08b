// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_FORWARDER_SELECTORS_H
#define RELAY_FORWARDER_SELECTORS_H

#include "ns3/relay-selector.h"

namespace ns3::relay
{

/// `dp`: dominant pruning. Covers what the previous sender did not reach, from nodes it did not
/// reach.
class DpSelector : public Selector
{
  public:
    static TypeId GetTypeId();
    NodeList Select(const Neighborhood& view) const override;
    int Needs() const override;
    /// \return U, the nodes that this sender has to cover
    virtual NodeSet Targets(const Neighborhood& view) const;
};

/// `pdp`: also leaves out what the neighbours shared with the previous sender reach.
class PdpSelector : public DpSelector
{
  public:
    static TypeId GetTypeId();
    NodeSet Targets(const Neighborhood& view) const override;
};

/// `tdp`: leaves out everything within two hops of the previous sender.
class TdpSelector : public DpSelector
{
  public:
    static TypeId GetTypeId();
    int Needs() const override;
    NodeSet Targets(const Neighborhood& view) const override;
};

/// `apdp`: `pdp` less one of each adjacent pair of targets. As published, it can miss nodes.
class ApdpSelector : public PdpSelector
{
  public:
    static TypeId GetTypeId();
    int Needs() const override;
    NodeSet Targets(const Neighborhood& view) const override;
};

} // namespace ns3::relay

#endif // RELAY_FORWARDER_SELECTORS_H
