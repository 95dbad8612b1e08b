// SPDX-License-Identifier: GPL-2.0-only

#include "relay-wifi-feedback.h"

#include "ns3/uinteger.h"
#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"
#include "ns3/wifi-remote-station-manager.h"

#include <map>

namespace ns3::relay
{

namespace
{

class MacWatcher : public SimpleRefCount<MacWatcher>
{
  public:
    using Frame = Ptr<const WifiMacQueue::ItemType>;

    MacWatcher(const WifiMac& mac, LinkFeedback feedback)
        : m_feedback(std::move(feedback))
    {
        UintegerValue limit(7); // older releases do not let it be read
        mac.GetAttributeFailSafe("FrameRetryLimit", limit);
        m_retryLimit = limit.Get();
    }

    void Acknowledged(Frame frame)
    {
        const Mac48Address neighbor = frame->GetHeader().GetAddr1();
        m_trouble.erase(neighbor);
        m_feedback.acknowledged(neighbor);
    }

    // No frame reaches the retry limit under block acknowledgement, or if it expires first in a
    // long queue. So attempts are counted for the neighbour, whichever frames they carry.
    void Unanswered(Mac48Address neighbor)
    {
        if (++m_trouble[neighbor].attempts > m_retryLimit)
        {
            Fail(neighbor, std::nullopt);
        }
    }

    void Dropped(WifiMacDropReason reason, Frame frame)
    {
        const Mac48Address neighbor = frame->GetHeader().GetAddr1();
        if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT && !neighbor.IsGroup())
        {
            Fail(neighbor, frame->GetPacket()->GetUid());
        }
    }

  private:
    /// Since the neighbour's last acknowledgement.
    struct Trouble
    {
        uint32_t attempts = 0; ///< since the last failure, too
    };

    void Fail(Mac48Address neighbor, std::optional<uint64_t> uid)
    {
        m_trouble[neighbor].attempts = 0;
        m_feedback.failed(neighbor, uid);
    }

    LinkFeedback m_feedback;
    uint32_t m_retryLimit;
    std::map<Mac48Address, Trouble> m_trouble;
};

} // namespace

bool
WatchLinks(Ptr<NetDevice> device, LinkFeedback feedback)
{
    const Ptr<WifiNetDevice> wifi = DynamicCast<WifiNetDevice>(device);
    if (!wifi)
    {
        return false;
    }
    const Ptr<WifiMac> mac = wifi->GetMac();
    const Ptr<WifiRemoteStationManager> stations = wifi->GetRemoteStationManager();
    const auto watcher = Create<MacWatcher>(*mac, std::move(feedback));
    const auto unanswered = MakeCallback(&MacWatcher::Unanswered, watcher);
    return mac->TraceConnectWithoutContext("AckedMpdu",
                                           MakeCallback(&MacWatcher::Acknowledged, watcher)) &&
           mac->TraceConnectWithoutContext("DroppedMpdu",
                                           MakeCallback(&MacWatcher::Dropped, watcher)) &&
           stations->TraceConnectWithoutContext("MacTxDataFailed", unanswered) &&
           stations->TraceConnectWithoutContext("MacTxRtsFailed", unanswered);
}

} // namespace ns3::relay
