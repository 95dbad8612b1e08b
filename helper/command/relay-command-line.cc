// SPDX-License-Identifier: GPL-2.0-only

#include "relay-command-line.h"

#include "ns3/command-line.h"
#include "ns3/global-value.h"
#include "ns3/string.h"

#include <iostream>
#include <list>

namespace ns3::relay
{

Assignments
ParseCommandLine(const std::vector<std::string>& arguments,
                 const std::string& usage,
                 const std::vector<Key>& keys)
{
    Assignments assignments;
    std::vector<std::string> forNs3{arguments.empty() ? "relay" : arguments.front()};
    for (std::size_t i = 1; i < arguments.size(); ++i)
    {
        const std::string& argument = arguments[i];
        const std::size_t equals = argument.find('=');
        const std::string option = argument.substr(0, equals);
        const std::string name =
            option.substr(std::min(option.find_first_not_of('-'), option.size()));
        StringValue global;
        if (name == "help" || name == "version" || name.rfind("Print", 0) == 0 ||
            GlobalValue::GetValueByNameFailSafe(name, global))
        {
            forNs3.push_back(argument);
        }
        else
        {
            assignments.emplace_back(name,
                                     equals == std::string::npos ? "true"
                                                                 : argument.substr(equals + 1));
        }
    }

    CommandLine commandLine;
    commandLine.Usage(usage);
    std::list<std::string> shown;
    for (const Key& key : keys)
    {
        commandLine.AddValue(key.name,
                             key.help + (key.unit.empty() ? "" : " (" + key.unit + ")"),
                             shown.emplace_back(key.fallback));
    }
    commandLine.Parse(forNs3);
    return assignments;
}

int
RunReportingErrors(const std::function<void()>& command)
{
    const auto report = [](const std::exception& error, int status) {
        std::cerr << "error: " << error.what() << std::endl;
        return status;
    };
    // Anything else passes on, so that an exception raised in Python keeps its traceback.
    try
    {
        command();
        std::cout.flush();
        return 0;
    }
    catch (const std::invalid_argument& error)
    {
        return report(error, 2);
    }
    catch (const std::runtime_error& error)
    {
        return report(error, 1);
    }
}

} // namespace ns3::relay
