// SPDX-License-Identifier: GPL-2.0-only

// One 802.11 scenario from --key=value arguments. `ns3-relay run` and `compare` call this program.
//
//   ./ns3 run "relay-scenario --protocol=olsr-qans --nodes=30 --speed=5"

#include "ns3/relay-commands.h"

#ifdef RELAY_WITH_NETANIM
#include "ns3/animation-interface.h"

#include <memory>
#endif

int
main(int argc, char* argv[])
{
    std::function<void(std::string)> animate;
#ifdef RELAY_WITH_NETANIM
    std::unique_ptr<ns3::AnimationInterface> animation;
    animate = [&animation](const std::string& path) {
        animation = std::make_unique<ns3::AnimationInterface>(path);
    };
#endif
    return ns3::relay::RunScenarioCommand({argv, argv + argc}, animate);
}
