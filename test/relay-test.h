// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_TEST_H
#define RELAY_TEST_H

// A thin layer over ns-3's test framework, so that a case is a block of a few lines.

#include "ns3/test.h"

#include <cmath>
#include <functional>
#include <sstream>
#include <stdexcept>
#include <string>
#include <type_traits>

namespace ns3
{
namespace relay
{
namespace testing
{

class Suite : public TestSuite
{
  public:
    using TestSuite::TestSuite;

    bool Add(TestCase* test)
    {
        AddTestCase(test);
        return true;
    }
};

template <typename T>
auto
Show(std::ostream& out, const T& value, int /*preferred*/) -> decltype(void(out << value))
{
    if constexpr (std::is_same_v<T, uint8_t>)
    {
        out << +value;
    }
    else
    {
        out << value;
    }
}

template <typename Container>
void
Show(std::ostream& out, const Container& items, double /*fallback*/)
{
    out << "[ ";
    for (const auto& item : items)
    {
        Show(out, item, 0);
        out << " ";
    }
    out << "]";
}

template <typename... Parts>
std::string
Text(const Parts&... parts)
{
    std::ostringstream out;
    (Show(out, parts, 0), ...);
    return out.str();
}

/// \return the message of the exception that \p action throws, or nothing if it throws none
inline std::string
ErrorOf(const std::function<void()>& action)
{
    try
    {
        action();
    }
    catch (const std::exception& error)
    {
        return error.what();
    }
    return "";
}

class Case : public TestCase
{
  protected:
    explicit Case(const std::string& name)
        : TestCase(name)
    {
    }

    /// Says, in the report of a failure, which round of a loop it was.
    template <typename... Parts>
    void Context(const Parts&... parts)
    {
        m_context = Text(parts...);
    }

    template <typename T>
    void Equal(const char* file,
               int line,
               const char* text,
               const T& actual,
               const std::common_type_t<T>& expected)
    {
        if (!(actual == expected))
        {
            ReportTestFailure(text, Text(actual), Text(expected), m_context, file, line);
        }
    }

    void Between(const char* file,
                 int line,
                 const char* text,
                 double actual,
                 double low,
                 double high)
    {
        if (!(low <= actual && actual <= high))
        {
            ReportTestFailure(text, Text(actual), Text(low, " to ", high), m_context, file, line);
        }
    }

  private:
    std::string m_context;
};

// NOLINTBEGIN(bugprone-macro-parentheses): a class name cannot stand in them
#define RELAY_TEST(suite, Name)                                                                    \
    class Name : public Case                                                                       \
    {                                                                                              \
      public:                                                                                      \
        Name()                                                                                     \
            : Case(#Name)                                                                          \
        {                                                                                          \
        }                                                                                          \
                                                                                                   \
      private:                                                                                     \
        void DoRun() override;                                                                     \
    };                                                                                             \
    const bool g_added##Name = (suite).Add(new (Name));                                            \
    void Name::DoRun()
// NOLINTEND(bugprone-macro-parentheses)

#define EXPECT(condition) Equal(__FILE__, __LINE__, #condition, static_cast<bool>(condition), true)
#define EXPECT_EQ(actual, ...) Equal(__FILE__, __LINE__, #actual, actual, __VA_ARGS__)
#define EXPECT_BETWEEN(actual, low, high)                                                          \
    Between(__FILE__, __LINE__, #actual, static_cast<double>(actual), low, high)
#define EXPECT_ERROR(statement, part)                                                              \
    EXPECT(ErrorOf([&]() { statement; }).find(part) != std::string::npos)

} // namespace testing
} // namespace relay
} // namespace ns3

#endif // RELAY_TEST_H
