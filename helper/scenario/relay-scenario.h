// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_SCENARIO_H
#define RELAY_SCENARIO_H

#include "relay-attribute-defaults.h"
#include "relay-keys.h"

#include "ns3/relay-topology.h"

#include <memory>

namespace ns3::relay
{

class ScenarioPart;

struct ProtocolVariant
{
    enum Family
    {
        OLSR,
        AODV,
        NS3_OLSR,
        NS3_AODV,
        NS3_DSDV,
    };

    const char* name;
    Family family;
    const char* selector;   ///< OLSR's flooding set or AODV's forwarders
    const char* advertised; ///< OLSR's advertised set, if that is another
    const char* help;
};

const std::vector<ProtocolVariant>& ProtocolVariants();

/// The first stream of each part. Fixed blocks keep a seed's network the same for every protocol.
enum StreamBlock : int64_t
{
    PLACEMENT_STREAMS = 0,
    TRAFFIC_STREAMS = 100,
    BATTERY_STREAMS = 200,
    CHANNEL_STREAMS = 300,
    MOBILITY_STREAMS = 1000000,
    WIFI_STREAMS = 2000000,
    STACK_STREAMS = 3000000,
    ROUTING_STREAMS = 4000000,
};

/// A scenario as the user described it.
struct ScenarioInput
{
    ScenarioInput();
    void Set(const std::string& key, const std::string& value);

    KeyValues keys;
    AttributeDefaults attributes;
};

/// A scenario with its files read, its keys checked against each other, and every default filled
/// in.
struct Scenario : ScenarioInput
{
    explicit Scenario(const ScenarioInput& input);
    ~Scenario();

    /// Throws if the user set one of the keys, and leaves them all without a value.
    void Forbid(const std::vector<std::string>& others, const std::string& because);
    /// Returns keys to their defaults, with the note "KEY has no effect WHERE" if one was set.
    void Ignore(const std::vector<std::string>& names, const std::string& where);
    const ProtocolVariant& Variant() const;
    Json ToJson() const;

    std::optional<Topology> topology;
    std::vector<std::string> ids;
    double width = 0; ///< of a random placement
    double height = 0;
    /// For each node, the sorted [from, until) seconds in which the trace has it present. Empty
    /// if all nodes always are.
    std::vector<std::vector<std::pair<double, double>>> presence;
    std::vector<std::string> notes; ///< about keys that mislead or have no effect
    std::vector<std::unique_ptr<ScenarioPart>> parts;
};

} // namespace ns3::relay

#endif // RELAY_SCENARIO_H
