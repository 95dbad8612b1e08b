// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_ATTRIBUTE_DEFAULTS_H
#define RELAY_ATTRIBUTE_DEFAULTS_H

#include "ns3/attribute.h"

#include <map>
#include <string>

namespace ns3::relay
{

/// Attribute defaults that a user gave as "ns3::Type::Attribute" keys.
class AttributeDefaults
{
  public:
    static bool IsAttribute(const std::string& key);
    static bool Exists(const std::string& name);
    /// \return the default that a numeric attribute has now
    static double NumberInForce(const std::string& name);

    /// Throws for an unknown attribute or a bad value, where ns-3 would abort or say nothing.
    void Set(const std::string& name, const std::string& value);
    /// Puts the user's values into force until Simulator::Destroy.
    void Apply() const;
    /// Likewise sets a default that the scenario wants, unless the user gave that attribute.
    void Prefer(const std::string& name, const AttributeValue& value) const;
    const std::map<std::string, std::string>& GetAll() const;

  private:
    std::map<std::string, std::string> m_values;
};

} // namespace ns3::relay

#endif // RELAY_ATTRIBUTE_DEFAULTS_H
