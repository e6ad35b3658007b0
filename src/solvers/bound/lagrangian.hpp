#pragma once

#include <vector>

#include "run/budget.hpp"
#include "solvers/bound/bidding.hpp"

namespace jsrin {

/// What follows when each user pays its cohort's price to be served, links cost their duals, and
/// each node takes the work that pays it best and wakes if that covers its activation.
struct LagrangianBound {
  /// No plan that keeps to the LP's decided nodes has a higher objective, whatever the prices. It
  /// covers every route, whether or not it is a column.
  double value = kInfinity;
  std::vector<double>
      if_awake;  ///< [wakeable capacity]: the same for those plans in which it is awake
  std::vector<double> if_asleep;  ///< [wakeable capacity]
  std::vector<double>
      profit;         ///< [wakeable capacity]: the most that it gains by waking, at any shares
  double effort = 0;  ///< about a nanosecond each
};

/// Cohorts that the budget does not reach count at a cruder bound. Nodes that sleep in the LP's
/// point get the duals that suit them best. `bids` are in order of cohort.
LagrangianBound evaluate_prices(WakingLp& lp, const Workers& workers, const Budget& budget,
                                std::vector<Bids>& bids);

/// Up to here a node counts as asleep in the LP's point.
inline constexpr double kBarelyAwake = 1e-4;

}  // namespace jsrin
