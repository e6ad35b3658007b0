#pragma once

#include "solvers/whole_routes/route_relaxation.hpp"

namespace jsrin {

/// Records the relaxation's bound in the run. No node may be decided.
void record_bound(Run& run, const RouteRelaxation& root);

/// Lowers that bound by branching on nodes whose activation is much of the energy, and on the
/// shares of few slices.
void branch_for_bound(Run& run, const RouteRelaxation& root, double effort, Random& random,
                      const Budget& budget);

}  // namespace jsrin
