#pragma once

#include "indexed/solution.hpp"
#include "run/budget.hpp"
#include "solvers/bound/waking_lp.hpp"
#include "support/random.hpp"

namespace jsrin {

/// Gives each user whom the LP serves one whole route, near the LP's point. That is a generalised
/// assignment problem, and `effort` goes into packing it. Users who do not fit are left rejected.
Solution round_to_users(const WakingLp& lp, double effort, Random& random, const Budget& budget);

}  // namespace jsrin
