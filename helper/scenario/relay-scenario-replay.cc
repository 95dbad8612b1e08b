// SPDX-License-Identifier: GPL-2.0-only

#include "relay-scenario-parts.h"



namespace ns3::relay
{

namespace
{

/// Records a run to be watched afterwards.
class ReplayPart : public ScenarioPart
{
public:
std::vector<Key> Keys() const override
{
return {
        {"netanim", Key::TEXT, "", "path of an animation file"},
};
}

};

} // namespace

std::unique_ptr<ScenarioPart>
MakeReplayPart()
{
return std::make_unique<ReplayPart>();
}

} // namespace ns3::relay
