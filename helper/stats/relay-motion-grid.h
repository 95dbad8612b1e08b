// SPDX-License-Identifier: GPL-2.0-only

#ifndef RELAY_MOTION_GRID_H
#define RELAY_MOTION_GRID_H

#include "ns3/mobility-model.h"
#include "ns3/nstime.h"

#include <vector>

namespace ns3::relay
{

/**
 * Serves a breadth-first search over moving nodes: it hands out each node once, to the first that
 * comes near it. A step costs the same in a network of any size.
 *
 * Asking a mobility model for its position makes it take a step, which changes how later positions
 * are rounded. So models that announce each turn are not asked: their course is extended here.
 */
class MotionGrid : public SimpleRefCount<MotionGrid>
{
  public:
    /// \p reach is the greatest distance that will be asked about.
    explicit MotionGrid(double reach);

    void Add(uint32_t node, Ptr<MobilityModel> model);
    /// Brings positions up to date. \return a sum that grows at least as fast as any node travels
    double Update();
    Vector PositionOf(uint32_t node) const;
    bool AreWithin(uint32_t a, uint32_t b, double distance) const;

    /// Puts back all nodes that were taken out. Call it after Update.
    void StartSearch();
    /// Takes the nodes within \p distance of \p center out of the search, and appends them.
    void TakeNear(uint32_t center, double distance, std::vector<uint32_t>& taken);

  private:
    struct Course
    {
        Vector position;
        Vector velocity;
        double since = 0;
    };

    struct Cell
    {
        std::vector<uint32_t> nodes; ///< those still in the search come first
        uint32_t left = 0;
        uint64_t search = 0;
    };

    static void CourseChanged(Ptr<MotionGrid> self, uint32_t node, Ptr<const MobilityModel> model);
    void AdvanceClock();
    Cell& CellAt(const Vector& position, int right, int up);
    void Sort();

    double m_reach;
    std::vector<uint32_t> m_nodes;
    std::vector<Course> m_courses; ///< by node id
    /// The models that must be asked. A Ptr would keep the node alive whose traces hold this.
    std::vector<std::pair<uint32_t, const MobilityModel*>> m_silent;
    double m_now = 0;
    double m_topSpeed = 0;
    double m_travel = 0;
    double m_travelWhenSorted = 0;
    uint32_t m_side = 0; ///< the plane is wrapped around a square of so many cells
    std::vector<Cell> m_cells;
    uint64_t m_search = 0;
};

} // namespace ns3::relay

#endif // RELAY_MOTION_GRID_H
