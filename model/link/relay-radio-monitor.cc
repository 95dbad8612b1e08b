// SPDX-License-Identifier: GPL-2.0-only

#include "relay-radio-monitor.h"

#include "ns3/channel.h"
#include "ns3/data-rate.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/txop.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-phy-state-helper.h"
#include "ns3/wifi-phy.h"
#include "ns3/wifi-remote-station-manager.h"

#include <cmath>
#include <optional>

namespace ns3::relay
{

namespace
{

constexpr double LEAST_SUCCESS = 0.001;
constexpr double LEAST_IDLE_SHARE = 0.02;

struct DataFrame
{
    Mac48Address receiver;
    Mac48Address transmitter;
};

/// Reads the addresses straight from the bytes: this runs for every frame heard.
std::optional<DataFrame>
PeekDataFrame(const Packet& frame, const MpduInfo& info)
{
    uint8_t bytes[20];
    const uint8_t* header = bytes + (info.type == NORMAL_MPDU ? 0 : 4);
    if (frame.CopyData(bytes, sizeof bytes) < sizeof bytes || (header[0] & 0x0c) != 0x08)
    {
        return std::nullopt;
    }
    DataFrame data;
    data.receiver.CopyFrom(header + 4);
    data.transmitter.CopyFrom(header + 10);
    return data;
}

WifiTxVector
VectorOf(const WifiMode& mode)
{
    WifiTxVector vector;
    vector.SetMode(mode);
    vector.SetNss(1);
    vector.SetChannelWidth(20);
    return vector;
}

double
WiredRateMbps(Ptr<NetDevice> device)
{
    DataRateValue rate;
    const Ptr<Channel> channel = device->GetChannel();
    const bool known = device->GetAttributeFailSafe("DataRate", rate) ||
                       (channel && channel->GetAttributeFailSafe("DataRate", rate));
    return known && rate.Get().GetBitRate() > 0 ? static_cast<double>(rate.Get().GetBitRate()) / 1e6
                                                : 1;
}

} // namespace

/// A sum that forgets, with a time constant of ten seconds.
class FadingSum
{
  public:
    void Add(double amount)
    {
        m_sum = Get() + amount;
        m_at = Simulator::Now();
    }

    double Get() const
    {
        return m_sum * std::exp((m_at - Simulator::Now()).GetSeconds() / 10);
    }

  private:
    double m_sum = 0;
    Time m_at;
};

class RadioMonitor::Wifi : public SimpleRefCount<Wifi>
{
  public:
    void Attach(Ptr<WifiNetDevice> device)
    {
        const Ptr<Wifi> self(this);
        const Ptr<WifiPhy> phy = device->GetPhy();
        const bool connected =
            phy->TraceConnectWithoutContext("MonitorSnifferRx", MakeCallback(&Wifi::Heard, self)) &&
            phy->TraceConnectWithoutContext("MonitorSnifferTx", MakeCallback(&Wifi::Sent, self)) &&
            phy->GetState()->TraceConnectWithoutContext("State",
                                                        MakeCallback(&Wifi::StateEnded, self)) &&
            device->GetRemoteStationManager()->TraceConnectWithoutContext(
                "MacTxDataFailed",
                MakeCallback(&Wifi::Failed, self));
        NS_ABORT_MSG_UNLESS(connected,
                            "this ns-3 lacks a Wi-Fi trace source that the radio metrics need");
        // Gaps and the mean back-off, and two short frames for the headers and the acknowledgement.
        const Time shortFrame =
            WifiPhy::CalculateTxDuration(14, VectorOf(phy->GetDefaultMode()), phy->GetPhyBand());
        m_overheadMs =
            (2 * phy->GetSifs() + 10 * phy->GetSlot() + 2 * shortFrame).GetSeconds() * 1000;
        ListRates(device);
    }

    RadioEstimate Estimate(const LinkReport& link)
    {
        // Control packets stand for this many attempts, so that a link needs no data to be rated.
        constexpr double PRIOR_ATTEMPTS = 16;
        const Station& station =
            m_stations[Mac48Address::IsMatchingType(link.neighborLinkAddress)
                           ? Mac48Address::ConvertFrom(link.neighborLinkAddress)
                           : Mac48Address()];
        const double weight = PRIOR_ATTEMPTS + station.attempts.Get();
        const double successes = PRIOR_ATTEMPTS * link.reception * link.delivery +
                                 station.attempts.Get() - station.failures.Get();
        const double total = m_busySeconds.Get() + m_idleSeconds.Get();
        return {(PRIOR_ATTEMPTS * RateAt(station.snrDb) + station.rateSum.Get()) / weight,
                std::clamp(successes / weight, LEAST_SUCCESS, 1.0),
                total > 0 ? std::max(m_idleSeconds.Get() / total, LEAST_IDLE_SHARE) : 1,
                m_overheadMs,
                QueueLength(DynamicCast<WifiNetDevice>(link.device)->GetMac())};
    }

  private:
    struct Station
    {
        double snrDb = NAN;
        FadingSum attempts;
        FadingSum failures;
        FadingSum rateSum;
    };

    static double QueueLength(Ptr<WifiMac> mac)
    {
        double packets = 0;
        for (const char* name : {"Txop", "BE_Txop"})
        {
            PointerValue txop;
            if (mac->GetAttributeFailSafe(name, txop) && txop.Get<Txop>())
            {
                packets += txop.Get<Txop>()->GetWifiMacQueue()->GetNPackets();
            }
        }
        return packets;
    }

    void ListRates(Ptr<WifiNetDevice> device)
    {
        const Ptr<WifiPhy> phy = device->GetPhy();
        std::list<WifiMode> modes = phy->GetModeList();
        for (const WifiMode& mode : phy->GetMcsList())
        {
            if (mode.GetModulationClass() == WIFI_MOD_CLASS_HT && mode.GetMcsValue() < 8)
            {
                modes.push_back(mode);
            }
        }
        if (WifiModeValue fixed;
            device->GetRemoteStationManager()->GetAttributeFailSafe("DataMode", fixed))
        {
            m_rates.emplace(static_cast<double>(fixed.Get().GetDataRate(phy->GetChannelWidth())) /
                                1e6,
                            0);
            return;
        }
        for (const WifiMode& mode : modes)
        {
            m_rates.emplace(static_cast<double>(mode.GetDataRate(20)) / 1e6,
                            10 * std::log10(phy->CalculateSnr(VectorOf(mode), 1e-6)));
        }
    }

    /// \return the fastest rate that \p snrDb supports, or else the slowest
    double RateAt(double snrDb) const
    {
        const auto fits = std::find_if(m_rates.rbegin(), m_rates.rend(), [snrDb](const auto& rate) {
            return rate.second <= snrDb;
        });
        return fits == m_rates.rend() ? m_rates.begin()->first : fits->first;
    }

    void Heard(Ptr<const Packet> frame,
               uint16_t /*frequency*/,
               WifiTxVector /*vector*/,
               MpduInfo info,
               SignalNoiseDbm levels,
               uint16_t /*station*/)
    {
        if (const auto data = PeekDataFrame(*frame, info))
        {
            double& average = m_stations[data->transmitter].snrDb;
            const double snrDb = levels.signal - levels.noise;
            average = std::isnan(average) ? snrDb : average + (snrDb - average) / 8;
        }
    }

    void Sent(Ptr<const Packet> frame,
              uint16_t /*frequency*/,
              WifiTxVector vector,
              MpduInfo info,
              uint16_t /*station*/)
    {
        if (const auto data = PeekDataFrame(*frame, info); data && !data->receiver.IsGroup())
        {
            Station& station = m_stations[data->receiver];
            station.attempts.Add(1);
            station.rateSum.Add(static_cast<double>(vector.GetMode().GetDataRate(vector)) / 1e6);
        }
    }

    void Failed(Mac48Address receiver)
    {
        m_stations[receiver].failures.Add(1);
    }

    void StateEnded(Time /*start*/, Time duration, WifiPhyState state)
    {
        (state == WifiPhyState::IDLE ? m_idleSeconds : m_busySeconds).Add(duration.GetSeconds());
    }

    std::map<Mac48Address, Station> m_stations;
    std::map<double, double> m_rates; ///< Mb/s, and the SNR in dB that each needs
    FadingSum m_idleSeconds;
    FadingSum m_busySeconds;
    double m_overheadMs = 0;
};

RadioMonitor::RadioMonitor(Ptr<NetDevice> device)
{
    if (const Ptr<WifiNetDevice> wifi = DynamicCast<WifiNetDevice>(device))
    {
        m_wifi = Create<Wifi>();
        m_wifi->Attach(wifi);
    }
}

RadioMonitor::~RadioMonitor() = default;

RadioEstimate
RadioMonitor::Estimate(const LinkReport& link)
{
    if (m_wifi)
    {
        return m_wifi->Estimate(link);
    }
    return {WiredRateMbps(link.device),
            std::max(link.reception * link.delivery, LEAST_SUCCESS),
            1,
            0,
            0};
}

} // namespace ns3::relay
