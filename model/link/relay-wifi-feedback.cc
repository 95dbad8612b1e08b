// SPDX-License-Identifier: GPL-2.0-only

#include "relay-wifi-feedback.h"

#include "ns3/wifi-mac-queue.h"
#include "ns3/wifi-mac.h"
#include "ns3/wifi-net-device.h"

namespace ns3::relay
{

namespace
{

struct Watcher : SimpleRefCount<Watcher>
{
    void Dropped(WifiMacDropReason reason, Ptr<const WifiMacQueue::ItemType> mpdu) const
    {
        const WifiMacHeader& header = mpdu->GetHeader();
        if (reason == WIFI_MAC_DROP_REACHED_RETRY_LIMIT && header.IsData() &&
            !header.GetAddr1().IsGroup())
        {
            failed(header.GetAddr1(), mpdu->GetPacket()->GetUid());
        }
    }

    std::function<void(const Address&, uint64_t)> failed;
};

} // namespace

bool
WatchRetryLimit(Ptr<NetDevice> device, std::function<void(const Address&, uint64_t)> failed)
{
    const Ptr<WifiNetDevice> wifi = DynamicCast<WifiNetDevice>(device);
    const Ptr<Watcher> watcher = Create<Watcher>();
    watcher->failed = std::move(failed);
    return wifi &&
           wifi->GetMac()->TraceConnectWithoutContext("DroppedMpdu",
                                                      MakeCallback(&Watcher::Dropped, watcher));
}

} // namespace ns3::relay
