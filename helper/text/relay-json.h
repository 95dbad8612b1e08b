// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_JSON_H
#define RELAY_JSON_H

#include <optional>
#include <string>
#include <type_traits>
#include <vector>

namespace ns3::relay
{

/// A JSON value, built and kept as its text. NaN becomes null.
class Json
{
  public:
    Json() = default;
    Json(const std::string& text);
    Json(const char* text);
    Json(bool flag);

    template <typename Number, typename = std::enable_if_t<std::is_arithmetic_v<Number>>>
    Json(Number number)
        : m_text(NumberText(static_cast<double>(number)))
    {
    }

    static Json Object();
    static Json Array();
    /// \return the shortest text that reads back as \p number
    static std::string NumberText(double number);

    template <typename Items, typename Convert>
    static Json ArrayOf(const Items& items, Convert convert)
    {
        Json array = Array();
        for (const auto& item : items)
        {
            array.Push(convert(item));
        }
        return array;
    }

    Json& Add(const std::string& key, const Json& value);
    Json& Push(const Json& value);
    const std::string& Text() const;

  private:
    Json& Insert(const std::string& member);

    std::string m_text = "null";
};

} // namespace ns3::relay

#endif // RELAY_JSON_H
