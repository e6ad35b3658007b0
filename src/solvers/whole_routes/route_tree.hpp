#pragma once

#include "solvers/whole_routes/route_relaxation.hpp"

namespace jsrin {

/// Lowers the run's bound from that of `root`, by branching on nodes whose activation is much of
/// the energy, and on the shares of few slices.
void branch_for_bound(Run& run, const RouteRelaxation& root, double effort, Random& random,
                      const Budget& budget);

}  // namespace jsrin
