#pragma once

#include "solvers/bound/waking_lp.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// Adds cutsets that the LP's point breaks, and drops those that have long had no dual. Returns how
/// many it added, and adds the effort that it took to `effort`.
int renew_cutsets(WakingLp& lp, Watch watch, double& effort);

}  // namespace jsrin
