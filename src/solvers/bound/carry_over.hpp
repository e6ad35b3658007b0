#pragma once

#include "indexed/solution.hpp"
#include "solvers/bound/waking_lp.hpp"

namespace jsrin {

/// The same as start_lp(), but near the point and prices of an LP of the same network with other
/// users or figures. Users keep their cohorts, and new ones join the likest at their node.
WakingLp carry_over(const WakingLp& earlier, const Problem& problem,
                    const std::vector<char>& counted, const Solution& solution);

}  // namespace jsrin
