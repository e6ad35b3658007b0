#pragma once

#include "solvers/whole_routes/route_relaxation.hpp"

namespace jsrin {

/// Dives from the root for awake sets and shares, and offers a plan for each. It gives up where
/// those plans fall far short of the run's count.
void dive_for_plans(Run& run, const RouteRelaxation& root, double effort, Random& random,
                    const Budget& budget);

}  // namespace jsrin
