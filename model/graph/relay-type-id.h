// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_TYPE_ID_H
#define RELAY_TYPE_ID_H

#include "ns3/object.h"

#include <string>

namespace ns3::relay
{

/// Registers the concrete class \p T as ns3::relay::<name>. Call it once for each class.
template <typename T, typename Parent>
TypeId
MakeTypeId(const std::string& name)
{
    // NOLINTNEXTLINE(readability-redundant-string-cstr): older releases take no std::string
    return TypeId(("ns3::relay::" + name).c_str())
        .SetParent<Parent>()
        .SetGroupName("Relay")
        .template AddConstructor<T>();
}

/// Defines and registers the TypeId of a class that has no attributes of its own.
#define RELAY_PLAIN_TYPE_ID(type, parent)                                                          \
    TypeId type::GetTypeId()                                                                       \
    {                                                                                              \
        static TypeId tid = MakeTypeId<type, parent>(#type);                                       \
        return tid;                                                                                \
    }                                                                                              \
    NS_OBJECT_ENSURE_REGISTERED(type)

} // namespace ns3::relay

#endif // RELAY_TYPE_ID_H
