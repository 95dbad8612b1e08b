// SPDX-License-Identifier: GPL-2.0-only

#include "relay-keys.h"

#include <algorithm>
#include <cmath>

namespace ns3::relay
{

namespace
{

std::string
Checked(const Key& key, const std::string& value)
{
    if (key.kind == Key::CHOICE || key.kind == Key::FLAG)
    {
        if (key.kind == Key::FLAG && (value == "1" || value == "0"))
        {
            return value == "1" ? "true" : "false";
        }
        const auto choices =
            key.kind == Key::FLAG ? std::vector<std::string>{"true", "false"} : key.choices;
        if (std::find(choices.begin(), choices.end(), value) == choices.end())
        {
            ThrowUnknown(key.kind == Key::FLAG ? key.name + " value" : key.name, value, choices);
        }
    }
    if (key.kind != Key::WHOLE && key.kind != Key::REAL)
    {
        return value;
    }
    const auto number = ParseNumber(value);
    if (!number || *number < key.least || *number > key.most ||
        (key.kind == Key::WHOLE && *number != std::floor(*number)))
    {
        throw std::invalid_argument(
            key.name + " must be a " + (key.kind == Key::WHOLE ? "whole " : "") + "number from " +
            Json::NumberText(key.least) + " to " + Json::NumberText(key.most) +
            (key.unit.empty() ? "" : " " + key.unit) + ", not '" + value + "'");
    }
    return Json::NumberText(*number);
}

} // namespace

Key
Key::Choice(std::string name, std::vector<std::string> choices, std::string help)
{
    std::string first = choices.front();
    return {std::move(name),
            CHOICE,
            std::move(first),
            std::move(help),
            "",
            0,
            0,
            std::move(choices)};
}

KeyValues::KeyValues(std::vector<Key> keys)
    : m_keys(std::move(keys))
{
    for (const Key& key : m_keys)
    {
        m_values[key.name] = key.fallback;
    }
}

const Key&
KeyValues::Find(const std::string& name) const
{
    std::vector<std::string> names;
    for (const Key& key : m_keys)
    {
        if (key.name == name)
        {
            return key;
        }
        names.push_back(key.name);
    }
    ThrowUnknown("key", name, names);
}

void
KeyValues::Set(const std::string& name, const std::string& value)
{
    const Key& key = Find(name);
    m_values[name] = value.empty() ? key.fallback : Checked(key, value);
}

void
KeyValues::Default(const std::string& name, const std::string& value)
{
    if (!Has(name))
    {
        Set(name, value);
    }
}

void
KeyValues::Clear(const std::string& name)
{
    m_values.at(name).clear();
}

bool
KeyValues::Knows(const std::string& name) const
{
    return m_values.count(name) != 0;
}

bool
KeyValues::Has(const std::string& name) const
{
    return !Text(name).empty();
}

const std::string&
KeyValues::Text(const std::string& name) const
{
    return m_values.at(Find(name).name);
}

double
KeyValues::Number(const std::string& name) const
{
    if (!Has(name))
    {
        throw std::invalid_argument(name + " needs a value");
    }
    return ParseNumber(Text(name)).value();
}

uint32_t
KeyValues::Whole(const std::string& name) const
{
    return static_cast<uint32_t>(Number(name));
}

bool
KeyValues::Flag(const std::string& name) const
{
    return Text(name) == "true";
}

const std::vector<Key>&
KeyValues::GetKeys() const
{
    return m_keys;
}

Json
KeyValues::TypedValue(const Key& key) const
{
    if (!Has(key.name))
    {
        return {};
    }
    if (key.kind == Key::WHOLE || key.kind == Key::REAL)
    {
        return Number(key.name);
    }
    return key.kind == Key::FLAG ? Json(Flag(key.name)) : Json(Text(key.name));
}

Json
KeyValues::ToJson() const
{
    Json values = Json::Object();
    for (const Key& key : m_keys)
    {
        values.Add(key.name, TypedValue(key));
    }
    return values;
}

Json
KeyValues::Describe() const
{
    Json keys = Json::Object();
    for (const Key& key : m_keys)
    {
        const Json choices =
            Json::ArrayOf(key.choices, [](const std::string& choice) { return choice; });
        keys.Add(key.name,
                 Json::Object()
                     .Add("default", TypedValue(key))
                     .Add("unit", key.unit)
                     .Add("help", key.help)
                     .Add("choices", choices));
    }
    return keys;
}

} // namespace ns3::relay
