#pragma once

#include <vector>

#include "indexed/solution.hpp"
#include "jsrin/plan.hpp"

namespace jsrin {

/// A plan of an earlier instance, in the terms of today's problem.
struct EarlierPlan {
  EarlierPlan(const Problem& problem, const Plan& plan);

  /// Each route has its work scaled to what the user needs now. It is empty if the user is new or
  /// the route is gone, and may be too slow or too full.
  Solution solution;
  std::vector<char> awake;    ///< [wakeable capacity]
  std::vector<char> touched;  ///< [node]: a user has come to it, left it or changed its work there
  int changed_users = 0;      ///< all of those
};

/// A valid plan of the problem's own instance, with its amounts and shares to the last digit.
Solution as_given(const Problem& problem, const Plan& plan);

/// The problem whose best plan is the replanning's: a user with an earlier route is worth
/// `move_cost` more, and pays that back on any other route. Costs are in the problem's own unit.
Problem with_change_costs(Problem problem, const EarlierPlan& earlier, double move_cost,
                          double wake_cost);

}  // namespace jsrin
