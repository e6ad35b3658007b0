#pragma once

#include "solvers/bound/waking_lp.hpp"

namespace jsrin {

/// Splits the cohorts whose members could not, or would not, all do what the LP's point has them
/// do.
void split_cohorts(WakingLp& lp);

}  // namespace jsrin
