// SPDX-License-Identifier: GPL-2.0-only

// The fast radio without IP, mostly beside ns-3's Wi-Fi and loss models.

#include "../helper/scenario/relay-amendments.h"
#include "../helper/scenario/relay-attribute-defaults.h"
#include "../model/radio/fast/relay-fast-propagation.h"
#include "../model/radio/relay-radio.h"
#include "relay-test.h"

#include "ns3/aodv-helper.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/relay-fast-radio-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"
#include "ns3/yans-wifi-helper.h"

#include <random>

namespace ns3::relay::testing
{

namespace
{

Suite g_fastSuite("relay-fast-radio");

/// Radios of either kind. Nobody hears anybody until Link is called.
class BareRadios
{
  public:
    struct Log
    {
        std::vector<Time> arrivals;
        std::vector<Time> airtimes;
        uint32_t overheard = 0;
        uint32_t acknowledged = 0;
        uint32_t unanswered = 0;
        std::map<Radio::Loss, uint32_t> losses;
    };

    BareRadios(bool fast, uint32_t count, const std::string& standard, const std::string& rate)
        : logs(count)
    {
        nodes.Create(count);
        for (uint32_t i = 0; i < count; ++i)
        {
            nodes.Get(i)->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
        }
        devices = fast ? InstallFast(standard, rate) : InstallWifi(FindAmendment(standard), rate);
        for (uint32_t i = 0; i < count; ++i)
        {
            Log& log = logs[i];
            const Ptr<Radio> radio = Radio::Of(devices.Get(i));
            radio->Listen(&Radio::sent, [&log](auto, Time time) { log.airtimes.push_back(time); });
            radio->Listen(&Radio::acknowledged, [&log](auto) { ++log.acknowledged; });
            radio->Listen(&Radio::unanswered, [&log](auto) { ++log.unanswered; });
            radio->Listen(&Radio::dropped, [&log](auto, Radio::Loss why) { ++log.losses[why]; });
            devices.Get(i)->SetPromiscReceiveCallback(MakeBoundCallback(&Arrive, &log));
        }
        Run(0.1);
    }

    ~BareRadios()
    {
        Simulator::Destroy();
    }

    void Link(uint32_t a, uint32_t b, double dBm, bool bothWays = true) const
    {
        m_loss->SetLoss(nodes.Get(a)->GetObject<MobilityModel>(),
                        nodes.Get(b)->GetObject<MobilityModel>(),
                        16.0206 - dBm,
                        bothWays);
    }

    /// Offers \p count packets, \p apart from each other.
    void Send(uint32_t from, uint32_t to, uint32_t count, Time apart, uint32_t bytes = 1000) const
    {
        for (uint32_t i = 0; i < count; ++i)
        {
            Simulator::ScheduleWithContext(from,
                                           apart * i,
                                           &Offer,
                                           devices.Get(from),
                                           devices.Get(to)->GetAddress(),
                                           bytes);
        }
    }

    static void Run(double seconds)
    {
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
    }

    NodeContainer nodes;
    NetDeviceContainer devices;
    std::vector<Log> logs;

  private:
    static void Offer(Ptr<NetDevice> device, Address to, uint32_t bytes)
    {
        device->Send(Create<Packet>(bytes), to, 0x88b5);
    }

    static bool Arrive(Log* log,
                       Ptr<NetDevice> /*device*/,
                       Ptr<const Packet> /*packet*/,
                       uint16_t /*protocol*/,
                       const Address& /*from*/,
                       const Address& /*to*/,
                       NetDevice::PacketType type)
    {
        type == NetDevice::PACKET_OTHERHOST ? void(++log->overheard)
                                            : log->arrivals.push_back(Now());
        return true;
    }

    NetDeviceContainer InstallFast(const std::string& standard, const std::string& rate) const
    {
        RelayFastRadioHelper radios;
        radios.SetStandard(standard);
        rate == "auto" ? radios.SetAutoRate() : radios.SetRate(std::stod(rate));
        radios.SetPropagationLossModel(m_loss);
        NetDeviceContainer installed = radios.Install(nodes);
        radios.AssignStreams(0);
        return installed;
    }

    NetDeviceContainer InstallWifi(const Amendment& amendment, const std::string& rate) const
    {
        const auto channel = CreateObject<YansWifiChannel>();
        channel->SetPropagationLossModel(m_loss);
        channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        YansWifiPhyHelper phy;
        phy.SetChannel(channel);
        WifiHelper wifi;
        wifi.SetStandard(amendment.standard.value());
        wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager",
                                     "DataMode",
                                     StringValue(amendment.Mode(rate)));
        WifiMacHelper mac;
        mac.SetType("ns3::AdhocWifiMac");
        NetDeviceContainer installed = wifi.Install(phy, mac, nodes);
        wifi.AssignStreams(installed, 0);
        return installed;
    }

    Ptr<MatrixPropagationLossModel> m_loss = CreateObject<MatrixPropagationLossModel>();
};

RELAY_TEST(g_fastSuite, AnExchangeTakesAsLongAsInNs3AtEveryRate)
{
    for (const char* standard : {"a", "b", "g", "p"})
    {
        for (const std::string& rate : FindAmendment(standard).rates)
        {
            const auto times = [&](bool fast) {
                BareRadios air(fast, 2, standard, rate);
                air.Link(0, 1, -50);
                air.Send(0, 1, 1, Time(), 333);
                BareRadios::Run(0.1);
                return std::vector{air.logs[1].arrivals,
                                   air.logs[0].airtimes,
                                   air.logs[1].airtimes};
            };
            Context(standard, " at ", rate);
            if (FindAmendment(standard).standard)
            {
                EXPECT_EQ(times(true), times(false));
            }
        }
    }
}

RELAY_TEST(g_fastSuite, NoiseCostsAsManyAttemptsAsInNs3)
{
    for (const auto& [rate, weakest] : {std::pair{"36", -81.9}, {"54", -76.4}})
    {
        double dBm = weakest;
        const auto attempts = [&, rate = rate](bool fast) {
            BareRadios air(fast, 2, "a", rate);
            air.Link(0, 1, dBm);
            air.Send(0, 1, 600, MilliSeconds(5));
            BareRadios::Run(4);
            return air.logs[0].unanswered / static_cast<double>(air.logs[0].airtimes.size());
        };
        Context(rate);
        // The strength must be on the slope of the error curve, which releases place differently.
        double theirs = attempts(false);
        while (theirs > 0.8 && dBm < weakest + 5)
        {
            dBm += 0.5;
            theirs = attempts(false);
        }
        EXPECT_BETWEEN(theirs, 0.1, 0.8);
        EXPECT_BETWEEN(attempts(true), theirs - 0.06, theirs + 0.06);
    }
}

RELAY_TEST(g_fastSuite, HiddenStationsShareAReceiverAsInNs3)
{
    // Releases without this attribute narrow the backoff when they give up a frame, and lose more.
    const double most = AttributeDefaults::Exists("ns3::WifiMac::FrameRetryLimit") ? 1.06 : 1.25;
    for (const double weaker : {-60, -75}) // at the second, the stronger frame survives an overlap
    {
        const auto received = [&](bool fast) {
            BareRadios air(fast, 3, "a", "12");
            air.Link(0, 1, -60);
            air.Link(2, 1, weaker);
            air.Send(0, 1, 4000, MilliSeconds(1));
            air.Send(2, 1, 4000, MilliSeconds(1));
            BareRadios::Run(4);
            return static_cast<double>(air.logs[1].arrivals.size());
        };
        Context(weaker);
        EXPECT_BETWEEN(received(true) / received(false), 0.94, most);
    }
}

RELAY_TEST(g_fastSuite, AFrameWhoseAnswersAreLostArrivesOnceAndIsGivenUp)
{
    BareRadios air(true, 3, "b", "2");
    air.Link(0, 1, -60, false);
    air.Link(0, 2, -60);
    air.Send(0, 1, 2, Seconds(1));
    BareRadios::Run(2);
    EXPECT_EQ(air.logs[1].arrivals.size(), 2U);
    EXPECT_EQ(air.logs[2].overheard, 2U);
    EXPECT_EQ(air.logs[1].airtimes.size(), 14U);
    EXPECT_EQ(air.logs[0].unanswered, 14U);
    EXPECT_EQ(air.logs[0].losses[Radio::Loss::UNANSWERED], 2U);
    EXPECT_EQ(air.logs[0].acknowledged, 0U);
}

RELAY_TEST(g_fastSuite, TheQueueRefusesAndExpiresFrames)
{
    BareRadios air(true, 2, "a", "6");
    air.Link(0, 1, -60);
    air.Send(0, 1, 600, Time());
    BareRadios::Run(1);
    BareRadios::Log& log = air.logs[0];
    EXPECT_EQ(log.losses[Radio::Loss::REFUSED], 100U);
    // DIFS, the mean backoff, the frame, SIFS and the answer.
    const double inTime = 500e3 / (34 + 67.5 + 1408 + 16 + 44);
    EXPECT_BETWEEN(log.acknowledged, inTime - 2, inTime + 3);
    EXPECT_EQ(log.acknowledged + log.losses[Radio::Loss::EXPIRED], 500U);
}

RELAY_TEST(g_fastSuite, EveryFrameIsAccountedForWhileRadiosGoOffAndOn)
{
    constexpr uint32_t COUNT = 6;
    BareRadios air(true, COUNT, "a", "auto");
    std::mt19937 draws(1);
    std::vector<Time> spent(COUNT);
    std::vector<uint32_t> taken(COUNT);
    const Time start = Now();
    for (uint32_t i = 0; i < COUNT; ++i)
    {
        air.Link(i, (i + 1) % COUNT, -70.0 - 2 * i);
        air.Link(i, (i + 2) % COUNT, -83);
        air.Send(i, (i + 1) % COUNT, 500, MilliSeconds(2), 300);
        Radio::Of(air.devices.Get(i))->Listen(&Radio::spent, [&spent, i](auto, Time time) {
            spent[i] += time;
        });
    }
    for (int step = 0; step < 3000; ++step)
    {
        BareRadios::Run(draws() % 700 * 1e-6);
        const uint32_t i = draws() % COUNT;
        const Ptr<Radio> radio = Radio::Of(air.devices.Get(i));
        radio->SetOn(draws() % 8 != 0);
        const Address next = air.devices.Get((i + 1) % COUNT)->GetAddress();
        taken[i] += radio->TakeWaiting({Mac48Address::ConvertFrom(next), nullptr, 0}).size();
    }
    BareRadios::Run(2);
    for (uint32_t i = 0; i < COUNT; ++i)
    {
        Context(i);
        uint32_t ended = air.logs[i].acknowledged + taken[i];
        for (const auto& loss : air.logs[i].losses)
        {
            ended += loss.second;
        }
        EXPECT_EQ(ended, 500U);
        EXPECT_BETWEEN(air.logs[i].acknowledged, 100, air.logs[(i + 1) % COUNT].arrivals.size());
        const Ptr<Radio> radio = Radio::Of(air.devices.Get(i));
        radio->SetOn(true);
        radio->SetOn(false);
        EXPECT_EQ(spent[i], Now() - start + Seconds(0.1));
    }
}

RELAY_TEST(g_fastSuite, RateControlComesNearTheBestConstantRate)
{
    for (const double dBm : {-60, -75, -81})
    {
        const auto received = [&](const std::string& rate) {
            BareRadios air(true, 2, "a", rate);
            air.Link(0, 1, dBm);
            air.Send(0, 1, 4000, MicroSeconds(250));
            BareRadios::Run(1);
            return static_cast<double>(air.logs[1].arrivals.size());
        };
        double best = 0;
        for (const std::string& rate : FindAmendment("a").rates)
        {
            best = std::max(best, received(rate));
        }
        Context(dBm);
        EXPECT_BETWEEN(received("auto") / best, 0.85, 1.02);
    }
}

template <typename Model, typename... Attributes>
Ptr<PropagationLossModel>
LossChain(Ptr<PropagationLossModel> next, Attributes... attributes)
{
    const Ptr<PropagationLossModel> model = CreateObjectWithAttributes<Model>(attributes...);
    model->SetNext(next);
    return model;
}

RELAY_TEST(g_fastSuite, SignalsAreThoseOfNs3sLossModels)
{
    constexpr double FLOOR_DBM = -101;
    const std::vector<Ptr<PropagationLossModel>> chains{
        LossChain<RangePropagationLossModel>(nullptr, "MaxRange", DoubleValue(250)),
        LossChain<FriisPropagationLossModel>(nullptr),
        LossChain<TwoRayGroundPropagationLossModel>(nullptr, "HeightAboveZ", DoubleValue(0.5)),
        LossChain<RangePropagationLossModel>(
            LossChain<ThreeLogDistancePropagationLossModel>(nullptr)),
        LossChain<FixedRssLossModel>(nullptr, "Rss", DoubleValue(-70))};
    std::mt19937 draws(1);
    for (const Ptr<PropagationLossModel>& loss : chains)
    {
        QuickDraws unused;
        FastPropagation propagation(loss, FromDecibels(FLOOR_DBM), unused);
        std::vector<Ptr<MobilityModel>> places;
        for (int i = 0; i < 60; ++i)
        {
            // The first few stand still, at one place or just at the disk's edge.
            const auto place = CreateObject<ConstantVelocityMobilityModel>();
            place->SetPosition(i < 4 ? Vector(i < 2 ? 0 : 250, 0, 0)
                                     : Vector(draws() % 3000, draws() % 300, i % 5 == 0 ? 9 : 0));
            place->SetVelocity({i < 4 ? 0 : draws() % 41 - 20.0, 0, 0});
            propagation.Add(places.emplace_back(place));
        }
        for (uint32_t sender = 0; sender < places.size(); ++sender)
        {
            BareRadios::Run(0.7);
            const double txDbm = sender % 3 * 10.0;
            std::vector<FastSignal> signals;
            propagation.Spread(sender, FromDecibels(txDbm), signals);
            std::vector<double> heard(places.size(), FLOOR_DBM);
            for (const FastSignal& signal : signals)
            {
                heard[signal.radio] = ToDecibels(signal.mw);
            }
            for (uint32_t i = 0; i < places.size(); ++i)
            {
                Context(loss->GetInstanceTypeId().GetName(), " from ", sender, " to ", i);
                const double dBm = loss->CalcRxPower(txDbm, places[sender], places[i]);
                const double expected = i == sender ? FLOOR_DBM : std::max(dBm, FLOOR_DBM);
                EXPECT_BETWEEN(heard[i], expected - 0.01, expected + 0.01);
            }
        }
        Simulator::Destroy();
    }
}

RELAY_TEST(g_fastSuite, ASubclassIsAskedAndABuriedAntennaIsRefused)
{
    struct Steady : NakagamiPropagationLossModel
    {
        double DoCalcRxPower(double dBm,
                             Ptr<MobilityModel> /*a*/,
                             Ptr<MobilityModel> /*b*/) const override
        {
            return dBm - 10;
        }
    };

    const auto spread = [](Ptr<PropagationLossModel> loss) {
        QuickDraws draws;
        FastPropagation propagation(loss, 1e-10, draws);
        for (const double x : {0, 100})
        {
            const auto place = CreateObject<ConstantPositionMobilityModel>();
            place->SetPosition({x, 0, -5});
            propagation.Add(place);
        }
        std::vector<FastSignal> signals;
        propagation.Spread(0, 10, signals);
        return signals.at(0).mw;
    };
    EXPECT_BETWEEN(spread(LossChain<RangePropagationLossModel>(CreateObject<Steady>())),
                   0.999,
                   1.001);
    EXPECT_ERROR(spread(LossChain<TwoRayGroundPropagationLossModel>(nullptr)), "below the ground");
    Simulator::Destroy();
}

RELAY_TEST(g_fastSuite, FadingHasTheDistributionOfNs3sModel)
{
    constexpr int DRAWS = 10000;
    const auto loss = LossChain<LogDistancePropagationLossModel>(
        LossChain<NakagamiPropagationLossModel>(nullptr, "m1", DoubleValue(4)));
    loss->AssignStreams(0);
    for (const double metres : {50, 150, 400, 700}) // the last is heard only on a lucky draw
    {
        QuickDraws draws;
        FastPropagation propagation(loss, FromDecibels(-101), draws);
        const auto here = CreateObject<ConstantPositionMobilityModel>();
        const auto there = CreateObject<ConstantPositionMobilityModel>();
        there->SetPosition({metres, 0, 0});
        propagation.Add(here);
        propagation.Add(there);
        std::vector<double> ours;
        std::vector<double> theirs;
        for (int i = 0; i < DRAWS; ++i)
        {
            std::vector<FastSignal> signals;
            propagation.Spread(0, 1000, signals);
            ours.push_back(signals.empty() ? -200 : ToDecibels(signals[0].mw));
            theirs.push_back(loss->CalcRxPower(30, here, there));
        }
        for (int dBm = -101; dBm < -55; ++dBm)
        {
            Context(metres, " m, ", dBm, " dBm");
            const auto over = [dBm](const std::vector<double>& levels) {
                return std::count_if(levels.begin(), levels.end(), [dBm](double level) {
                    return level > dBm;
                });
            };
            EXPECT_BETWEEN(over(ours) - over(theirs), -0.025 * DRAWS, 0.025 * DRAWS);
        }
    }
    Simulator::Destroy();
}

RELAY_TEST(g_fastSuite, TheHelperRefusesWhatItCannotDo)
{
    const NodeContainer nodes(1);
    RelayFastRadioHelper radios;
    EXPECT_ERROR(radios.SetStandard("ac"), "aggregate");
    EXPECT_ERROR(radios.Set("TxGain", DoubleValue(1)), "no attribute TxGain");
    EXPECT_ERROR(radios.Set("RetryLimit", UintegerValue(0)), "RetryLimit takes");
    EXPECT_ERROR(radios.AssignStreams(0), "install");
    radios.SetRate(11);
    EXPECT_ERROR(radios.Install(nodes), "no rate of 11 Mb/s; it has 6, 9");
    radios.SetStandard("b");
    radios.Install(nodes);
    EXPECT_ERROR(radios.SetStandard("a"), "before the first");
    EXPECT_ERROR(radios.Set("NoiseFigure", DoubleValue(1)), "before the first");

    AttributeDefaults().Prefer("ns3::WifiRemoteStationManager::RtsCtsThreshold", UintegerValue(0));
    EXPECT_ERROR(radios.Install(nodes), "RtsCtsThreshold belongs to ns-3's Wi-Fi");

    InternetStackHelper stack;
    stack.SetRoutingHelper(AodvHelper());
    stack.Install(nodes);
    EXPECT_ERROR(nodes.Get(0)->Initialize(), "handicapped");
    Simulator::Destroy();

    radios.SetStandard("p"); // the helper is free for another simulation
    radios.SetAutoRate();
    EXPECT_EQ(Radio::Of(radios.Install(NodeContainer(1)).Get(0))->GetRates().at(0).mbps, 3);
    Simulator::Destroy();
}

} // namespace

} // namespace ns3::relay::testing
