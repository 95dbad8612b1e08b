// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_MPR_SELECTORS_H
#define RELAY_MPR_SELECTORS_H

#include "ns3/relay-selector.h"

namespace ns3::relay
{

/// `all`: every neighbour, which is pure flooding.
class AllSelector : public Selector
{
  public:
    static TypeId GetTypeId();
    NodeList Select(const Neighborhood& view) const override;
};

/// `mpr`: RFC 3626 sections 8.3.1 and 16.
class MprSelector : public Selector
{
  public:
    static TypeId GetTypeId();
    NodeList Select(const Neighborhood& view) const override;

  private:
    uint32_t m_coverage = 1;
    bool m_dropRedundant = false;
};

/// `mpr-greedy`: Qayyum, Viennot and Laouiti, section 2.1.
class GreedyMprSelector : public Selector
{
  public:
    static TypeId GetTypeId();
    NodeList Select(const Neighborhood& view) const override;
};

/// `mpr-pruned`: Nguyen and Minet, section 2.2.1. Greedy, then without its needless members.
class PrunedMprSelector : public Selector
{
  public:
    static TypeId GetTypeId();
    NodeList Select(const Neighborhood& view) const override;
};

/// `mpr-min-id`: Haerri, Bonnet and Filali, section 3.
class MinIdMprSelector : public Selector
{
  public:
    static TypeId GetTypeId();
    NodeList Select(const Neighborhood& view) const override;
};

/// `mpr-optimal`: of the smallest covers, the first in id order. Throws past its WorkLimit.
class OptimalMprSelector : public Selector
{
  public:
    static TypeId GetTypeId();
    NodeList Select(const Neighborhood& view) const override;

  private:
    uint64_t m_workLimit = 1000000;
};

} // namespace ns3::relay

#endif // RELAY_MPR_SELECTORS_H
