// SPDX-License-Identifier: GPL-2.0-only

/// @file
/// @ingroup relay

#ifndef RELAY_GENERATORS_H
#define RELAY_GENERATORS_H

#include "ns3/relay-graph.h"

namespace ns3::relay
{

enum class Shape
{
    SQUARE,
    TORUS,
    LINE,
};

/**
 * Places nodes uniformly and links those at most one unit apart.
 * \p degree sets the density, so a square or a line has a lower mean degree because of its border.
 */
Graph MakeUnitDiskGraph(uint32_t nodes, double degree, uint64_t seed, Shape shape = Shape::SQUARE);

/// Places nodes on a square grid, row by row, and links those at most \p radius steps apart.
Graph MakeGridGraph(uint32_t side, double radius);

/// Gives each link a whole number drawn uniformly from 1..\p highest.
void DrawLinkValues(Graph& graph, PathKind kind, uint64_t seed, uint32_t highest = 100);

/// Gives each node a value drawn uniformly from [0, 1).
void DrawNodeValues(Graph& graph, uint64_t seed);

} // namespace ns3::relay

#endif // RELAY_GENERATORS_H
