// SPDX-License-Identifier: GPL-2.0-only

/// @defgroup relay Relay
/// OLSR and AODV with pluggable relay selection. The headers of this group are the public ones.

/// @file
/// @ingroup relay

#ifndef RELAY_VERSION_H
#define RELAY_VERSION_H

namespace ns3::relay
{

/// The module's version, which is also the Python package's.
constexpr const char* VERSION = "0.2.0";

} // namespace ns3::relay

#endif // RELAY_VERSION_H
