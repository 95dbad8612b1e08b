// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_VIEW_GROUPS_H
#define RELAY_VIEW_GROUPS_H

#include "ns3/relay-neighborhood.h"

#include <functional>

namespace ns3::relay
{

using ViewVisitor = std::function<void(const Neighborhood&)>;

/// \return all nodes, in groups that are small enough to share out among threads
std::vector<NodeList> GroupsOfCloseNodes(const Graph& graph);

/// Calls \p visit with the view of each node of \p group. Close nodes have nearly the same
/// neighbours, so what those reach is worked out once for all nodes that share them.
void VisitViews(const Graph& graph,
                const NodeList& group,
                const Neighborhood::Extras& extras,
                const ViewVisitor& visit);

} // namespace ns3::relay

#endif // RELAY_VIEW_GROUPS_H
