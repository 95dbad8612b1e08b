// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_AODV_LINKS_H
#define RELAY_AODV_LINKS_H

#include "relay-aodv-routes.h"

namespace ns3::relay::aodv_detail
{

/// Which neighbours are there, doubtful or blacklisted: RFC 3561 sections 6.8 to 6.10.
class LinkTable
{
  public:
    /// \p wakeAt is told each time at which Expire() may have work.
    LinkTable(const Settings& settings, std::function<void(const Time&)> wakeAt);

    /// From now on, silence for \p lifetime means that the neighbour is gone.
    void OnHello(const Hop& neighbor, const Time& lifetime, const Time& now);
    /// \return until when the neighbour is now taken to be there; zero if it sends no HELLOs
    Time OnAnyPacket(const Hop& neighbor, const Time& now);
    void OnReplySent(const Hop& neighbor, uint64_t uid, bool wantsAck, const Time& now);
    /// A RREP-ACK or the MAC's.
    void OnAcknowledgement(const Hop& neighbor);
    /// The link layer could not reach the neighbour, and gave up the packet \p uid if there is one.
    void OnFailure(const Hop& neighbor, std::optional<uint64_t> uid, const Time& now);
    void RemoveInterface(uint32_t interface);

    /// Blacklists those that did not acknowledge. \return the neighbours that have fallen silent
    std::vector<Hop> Expire(const Time& now);

    bool IsBlacklisted(const Hop& neighbor, const Time& now) const;
    /// \return whether a transmission failed lately, so that hearing the neighbour proves nothing
    bool IsDoubtful(const Hop& neighbor, const Time& now) const;
    /// \return the neighbours whose HELLOs keep coming
    std::vector<Hop> Alive() const;
    std::size_t GetSize() const;

  private:
    /// Zero stands for "not running" in each time.
    struct Link
    {
        Time lifetime;
        Time aliveUntil;
        Time ackDue;
        Time doubtfulUntil;
        Time blacklistedUntil;
        Time forgetAt;
        std::optional<uint64_t> lastReply;
    };

    Link& Touch(const Hop& neighbor, const Time& now);
    void Watch(const Time& time);

    const Settings& m_settings;
    std::function<void(const Time&)> m_wakeAt;
    std::map<Hop, Link> m_links;
};

} // namespace ns3::relay::aodv_detail

#endif // RELAY_AODV_LINKS_H
