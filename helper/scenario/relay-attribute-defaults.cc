// SPDX-License-Identifier: GPL-2.0-only

#include "relay-attribute-defaults.h"

#include "../text/relay-text.h"

#include "ns3/config.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

struct FoundAttribute
{
    TypeId type;
    std::size_t index;
};

/// \return every attribute by its full name, as of the types that are registered by now
const std::map<std::string, FoundAttribute>&
KnownAttributes()
{
    static std::map<std::string, FoundAttribute> known;
    static uint32_t typesSeen = 0;
    for (; typesSeen < TypeId::GetRegisteredN(); ++typesSeen)
    {
        const TypeId type = TypeId::GetRegistered(typesSeen);
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            if (type.GetAttribute(i).supportLevel != TypeId::SupportLevel::OBSOLETE)
            {
                known.emplace(type.GetAttributeFullName(i), FoundAttribute{type, i});
            }
        }
    }
    return known;
}

FoundAttribute
FindAttribute(const std::string& name)
{
    const auto& known = KnownAttributes();
    if (const auto found = known.find(name); found != known.end())
    {
        return found->second;
    }
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const auto& attribute : known)
    {
        names.push_back(attribute.first);
    }
    ThrowUnknown("attribute", name, names);
}

bool
IsTime(const std::string& text)
{
    const std::size_t digits = std::min(text.find_first_not_of("+-0123456789.eE"), text.size());
    const std::vector<std::string>
        units{"", "s", "ms", "us", "ns", "ps", "fs", "min", "h", "d", "y"};
    return ParseNumber(text.substr(0, digits)) &&
           std::find(units.begin(), units.end(), text.substr(digits)) != units.end();
}

/// \return the names that the attribute takes, if it takes nothing else
std::vector<std::string>
ChoicesOf(const AttributeChecker& checker)
{
    const std::string type = checker.GetValueTypeName();
    if (type == "ns3::BooleanValue")
    {
        return {"true", "false", "1", "0"};
    }
    if (type.find("EnumValue") != std::string::npos)
    {
        return Split(checker.GetUnderlyingTypeInformation(), '|');
    }
    std::vector<std::string> names;
    const auto* pointer = dynamic_cast<const PointerChecker*>(&checker);
    for (uint32_t i = 0; pointer && i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId candidate = TypeId::GetRegistered(i);
        if (candidate.HasConstructor() && (candidate == pointer->GetPointeeTypeId() ||
                                           candidate.IsChildOf(pointer->GetPointeeTypeId())))
        {
            names.push_back(candidate.GetName());
        }
    }
    return names;
}

void
CheckValue(const std::string& name, const std::string& value, const AttributeChecker& checker)
{
    const auto choices = ChoicesOf(checker);
    if (!choices.empty() &&
        std::find(choices.begin(), choices.end(), value.substr(0, value.find('['))) ==
            choices.end())
    {
        ThrowUnknown(name + " value", value, choices);
    }
    const std::string type = checker.GetValueTypeName();
    const bool whole =
        !value.empty() &&
        value.find_first_not_of("0123456789",
                                type == "ns3::IntegerValue" && value.size() > 1 && value[0] == '-'
                                    ? 1
                                    : 0) == std::string::npos;
    const bool malformed =
        (type == "ns3::TimeValue" && !IsTime(value)) ||
        (type == "ns3::DoubleValue" && !ParseNumber(value)) ||
        ((type == "ns3::UintegerValue" || type == "ns3::IntegerValue") && !whole);
    if (malformed || !checker.CreateValidValue(StringValue(value)))
    {
        throw std::invalid_argument(name + " cannot be '" + value + "'; it takes " +
                                    (checker.HasUnderlyingTypeInformation()
                                         ? checker.GetUnderlyingTypeInformation()
                                         : type));
    }
}

void
Restore(TypeId type, std::size_t index, Ptr<const AttributeValue> value)
{
    type.SetAttributeInitialValue(index, value);
}

void
SetUntilDestroy(const std::string& name, const AttributeValue& value)
{
    const FoundAttribute attribute = FindAttribute(name);
    Simulator::ScheduleDestroy(&Restore,
                               attribute.type,
                               attribute.index,
                               attribute.type.GetAttribute(attribute.index).initialValue);
    Config::SetDefault(name, value);
}

} // namespace

bool
AttributeDefaults::IsAttribute(const std::string& key)
{
    return key.find("::") != std::string::npos;
}

bool
AttributeDefaults::Exists(const std::string& name)
{
    return KnownAttributes().count(name) != 0;
}

double
AttributeDefaults::NumberInForce(const std::string& name)
{
    const FoundAttribute attribute = FindAttribute(name);
    const auto information = attribute.type.GetAttribute(attribute.index);
    return std::stod(information.initialValue->SerializeToString(information.checker));
}

void
AttributeDefaults::Set(const std::string& name, const std::string& value)
{
    const FoundAttribute attribute = FindAttribute(name);
    CheckValue(name, value, *attribute.type.GetAttribute(attribute.index).checker);
    m_values[name] = value;
}

void
AttributeDefaults::Apply() const
{
    for (const auto& [name, value] : m_values)
    {
        SetUntilDestroy(name, StringValue(value));
    }
}

void
AttributeDefaults::Prefer(const std::string& name, const AttributeValue& value) const
{
    if (m_values.count(name) == 0)
    {
        SetUntilDestroy(name, value);
    }
}

const std::map<std::string, std::string>&
AttributeDefaults::GetAll() const
{
    return m_values;
}

} // namespace ns3::relay
