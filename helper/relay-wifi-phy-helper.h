// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_WIFI_PHY_HELPER_H
#define RELAY_WIFI_PHY_HELPER_H

#include "ns3/yans-wifi-helper.h"

namespace ns3
{

/**
 * Takes the place of YansWifiPhyHelper, and gives the same results sooner in a large network:
 * the channel then visits only the radios that a frame can reach.
 */
class RelayWifiPhyHelper : public YansWifiPhyHelper
{
  public:
    RelayWifiPhyHelper();
};

} // namespace ns3

#endif // RELAY_WIFI_PHY_HELPER_H
