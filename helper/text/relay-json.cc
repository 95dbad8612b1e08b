// SPDX-License-Identifier: GPL-2.0-only

#include "relay-json.h"

#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace ns3::relay
{

Json::Json(const std::string& text)
    : m_text("\"")
{
    for (const char c : text)
    {
        char escape[8];
        if (c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ')
        {
            std::snprintf(escape, sizeof escape, "\\u%04x", c);
            m_text += escape;
        }
        else
        {
            m_text += c;
        }
    }
    m_text += '"';
}

Json::Json(const char* text)
    : Json(std::string(text))
{
}

Json::Json(bool flag)
    : m_text(flag ? "true" : "false")
{
}

std::string
Json::NumberText(double number)
{
    if (!std::isfinite(number))
    {
        return "null";
    }
    char text[32];
    for (int digits = 15; digits <= 17; ++digits)
    {
        std::snprintf(text, sizeof text, "%.*g", digits, number);
        if (std::strtod(text, nullptr) == number)
        {
            break;
        }
    }
    return text;
}

Json
Json::Object()
{
    Json object;
    object.m_text = std::string("{}");
    return object;
}

Json
Json::Array()
{
    Json array;
    array.m_text = std::string("[]");
    return array;
}

Json&
Json::Insert(const std::string& member)
{
    const char closer = m_text.back();
    m_text.pop_back();
    m_text.append(m_text.size() > 1 ? ", " : "").append(member).push_back(closer);
    return *this;
}

Json&
Json::Add(const std::string& key, const Json& value)
{
    return Insert(Json(key).Text() + ": " + value.Text());
}

Json&
Json::Push(const Json& value)
{
    return Insert(value.Text());
}

const std::string&
Json::Text() const
{
    return m_text;
}

} // namespace ns3::relay
