// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_QOS_SELECTORS_H
#define RELAY_QOS_SELECTORS_H

#include "ns3/relay-selector.h"

namespace ns3::relay
{

/// `qos-mpr`: Nguyen and Minet, section 3.1.
class QosMprSelector : public Selector
{
  public:
    static TypeId GetTypeId();
    NodeList Select(const Neighborhood& view) const override;
    int Needs() const override;
};

/// `qolsr`: Badis's MPR2. Forced neighbours, then the best link that still covers something.
class QolsrSelector : public Selector
{
  public:
    static TypeId GetTypeId();
    NodeList Select(const Neighborhood& view) const override;
    int Needs() const override;
};

/// `best-path`: Moraru and Simplot-Ryl, algorithms 2, 3 and 5, on the links that were kept.
class BestPathSelector : public Selector
{
  public:
    static TypeId GetTypeId();
    NodeList Select(const Neighborhood& view) const override;
    int Needs() const override;
};

/// `qans`: `best-path` after dropping each link that two others in a triangle can replace.
class QansSelector : public BestPathSelector
{
  public:
    static TypeId GetTypeId();
    NodeList KeptLinks(const Neighborhood& view) const override;
    int Needs() const override;
};

} // namespace ns3::relay

#endif // RELAY_QOS_SELECTORS_H
