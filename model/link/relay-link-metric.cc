// SPDX-License-Identifier: GPL-2.0-only

#include "relay-link-metric.h"

#include "../graph/relay-type-id.h"

#include "ns3/double.h"
#include "ns3/energy-source-container.h"
#include "ns3/node.h"
#include "ns3/relay-compat.h"

#include <cmath>
#include <sstream>
#include <stdexcept>

namespace ns3::relay
{

NS_OBJECT_ENSURE_REGISTERED(LinkMetric);
RELAY_PLAIN_TYPE_ID(GivenMetric, LinkMetric);
RELAY_PLAIN_TYPE_ID(EtxMetric, LinkMetric);
RELAY_PLAIN_TYPE_ID(EnergyMetric, LinkMetric);

TypeId
LinkMetric::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::relay::LinkMetric")
            .SetParent<Object>()
            .SetGroupName("Relay")
            .AddAttribute("Smoothing",
                          "The weight of a new measurement in the running average.",
                          DoubleValue(0.3),
                          MakeDoubleAccessor(&LinkMetric::m_smoothing),
                          MakeDoubleChecker<double>(0.001, 1))
            .AddAttribute("Resolution",
                          "The relative step between advertised values; 0 advertises every change.",
                          DoubleValue(0.25),
                          MakeDoubleAccessor(&LinkMetric::m_resolution),
                          MakeDoubleChecker<double>(0, 10));
    return tid;
}

double
LinkMetric::MeasureNode(Ptr<Node> /*node*/)
{
    return NAN;
}

void
LinkMetric::Observe(Ptr<NetDevice> /*device*/)
{
}

void
LinkMetric::Forget()
{
}

bool
LinkMetric::IsExact() const
{
    return false;
}

double
LinkMetric::Steady(History& history, double measured) const
{
    if (!std::isfinite(measured) || measured < 0)
    {
        throw std::invalid_argument("a metric must be finite and 0 or more, not " +
                                    std::to_string(measured));
    }
    if (IsExact())
    {
        return measured;
    }
    history.average = std::isnan(history.average)
                          ? measured
                          : history.average + m_smoothing * (measured - history.average);
    if (m_resolution == 0 || history.average == 0)
    {
        return history.average;
    }

    // Half a step would let a value near a boundary flip at every measurement.
    constexpr double STEPS_TO_MOVE = 0.75;
    const double step = std::log1p(m_resolution);
    if (std::isnan(history.published) ||
        std::abs(std::log(history.average / history.published)) > STEPS_TO_MOVE * step)
    {
        history.published = std::exp(step * std::round(std::log(history.average) / step));
    }
    return history.published;
}

void
GivenMetric::SetPathKind(PathKind kind)
{
    m_kind = kind;
}

void
GivenMetric::SetLinkValue(Ipv4Address neighbor, double value)
{
    m_values[neighbor] = value;
}

PathKind
GivenMetric::GetPathKind() const
{
    return m_kind;
}

double
GivenMetric::MeasureLink(const LinkReport& link)
{
    const auto given = m_values.find(link.neighbor);
    if (given == m_values.end())
    {
        std::ostringstream message;
        message << "node " << link.device->GetNode()->GetId()
                << " was given no value for its link to " << link.neighbor;
        throw std::invalid_argument(message.str());
    }
    return given->second;
}

bool
GivenMetric::IsExact() const
{
    return true;
}

PathKind
EtxMetric::GetPathKind() const
{
    return PathKind::ADDITIVE;
}

double
EtxMetric::MeasureLink(const LinkReport& link)
{
    return 1 / std::max(link.CautiousSuccess(), 0.001);
}

PathKind
EnergyMetric::GetPathKind() const
{
    return PathKind::WIDEST;
}

double
EnergyMetric::MeasureLink(const LinkReport& link)
{
    return MeasureNode(link.device->GetNode());
}

double
EnergyMetric::MeasureNode(Ptr<Node> node)
{
    using namespace energy;
    constexpr double MAINS_JOULES = 1e6;
    // Looked up each time, since scripts often install energy sources after the stack.
    const Ptr<EnergySourceContainer> sources = node->GetObject<EnergySourceContainer>();
    if (!sources || sources->GetN() == 0)
    {
        return MAINS_JOULES;
    }
    double joules = 0;
    for (uint32_t i = 0; i < sources->GetN(); ++i)
    {
        joules += sources->Get(i)->GetRemainingEnergy();
    }
    return std::max(joules, 0.0);
}

} // namespace ns3::relay
