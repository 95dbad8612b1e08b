// SPDX-License-Identifier: GPL-2.0-only
#ifndef RELAY_VERSION_H
#define RELAY_VERSION_H

namespace ns3::relay
{

/// The module's version, which is also the Python package's.
constexpr const char* VERSION = "0.1.0";

} // namespace ns3::relay

#endif // RELAY_VERSION_H
