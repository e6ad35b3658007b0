#pragma once

#include "run/run.hpp"
#include "solvers/bound/carry_over.hpp"

// The methods search, exact and cloud-only. They leave their plan and bound in the run.
namespace jsrin {

/// What one replanning leaves to the next of the same network.
struct Experience {
  KeptLp root;
  /// Since a plan was last made afresh: the sum of Replanner::change, and the least gap.
  double change = 0;
  std::optional<double> settled_gap;
};

void optimise(Run& run);

/// These two leave the run's plan as it is. The first proves a bound, and leaves its LP in
/// `experience`. The second returns a number of users that no plan exceeds.
void bound_plan(Run& run, Experience& experience);
std::size_t limit_count(Run& run);

/// From the options' start, at their change costs. The LP that it leaves in `experience` is of
/// the run's problem.
void replan(Run& run, Experience& experience);

}  // namespace jsrin
