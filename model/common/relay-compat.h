// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_COMPAT_H
#define RELAY_COMPAT_H

#include "ns3/ipv4-routing-protocol.h"

#include <type_traits>

// Where ns-3 releases differ. Each difference is found by feature, as trees carry no version macro.
// __has_include is no test: it also finds the headers of another ns-3 installed on the machine.

// Energy classes moved into this namespace. Declaring it makes `using namespace` valid everywhere.
namespace ns3::energy
{
}

namespace ns3::relay::compat
{

template <typename Method>
struct TakesCallbacksByReference;

template <typename Class, typename P, typename H, typename D, typename First, typename... Rest>
struct TakesCallbacksByReference<bool (Class::*)(P, H, D, First, Rest...)>
    : std::is_reference<First>
{
};

/// A callback parameter of RouteInput: a value in older releases, a const reference in newer ones.
template <typename T>
using CallbackArg =
    std::conditional_t<TakesCallbacksByReference<decltype(&Ipv4RoutingProtocol::RouteInput)>::value,
                       const T&,
                       T>;

} // namespace ns3::relay::compat

#endif // RELAY_COMPAT_H
