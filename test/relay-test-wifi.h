// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_TEST_WIFI_H
#define RELAY_TEST_WIFI_H

#include "ns3/ipv4-interface-container.h"
#include "ns3/ipv4-routing-helper.h"
#include "ns3/node-container.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/relay-stats-helper.h"

namespace ns3
{
namespace relay
{
namespace testing
{

struct WifiSetup
{
    std::string standard;  ///< a, b, g, n, ac or ax
    std::string mode;      ///< of data; empty for ns-3's ideal rate control
    bool spectrum = false; ///< the Spectrum PHY in place of Yans
    uint32_t seed = 1;
};

/// Nodes as a user's script builds them: ns-3's helpers and defaults, aggregation included.
class WifiNetwork
{
  public:
    /// Nobody hears anybody until SetLoss is called.
    WifiNetwork(uint32_t count, const WifiSetup& setup, const Ipv4RoutingHelper& routing);
    ~WifiNetwork();

    void SetLoss(uint32_t a, uint32_t b, double decibels, bool bothWays = true) const;
    /// Offers packets of 1,000 bytes from now on, for \p seconds.
    void Flow(uint32_t from, uint32_t to, double perSecond, double seconds);

    NodeContainer nodes;
    Ipv4InterfaceContainer interfaces;
    RelayStatsHelper stats;

  private:
    Ptr<MatrixPropagationLossModel> m_loss = CreateObject<MatrixPropagationLossModel>();
};

} // namespace testing
} // namespace relay
} // namespace ns3

#endif // RELAY_TEST_WIFI_H
