#pragma once

#include "solvers/finish/to_plan.hpp"
#include "solvers/formulations/milp_methods.hpp"

namespace jsrin::testing {

/// HiGHS on the route model alone, which owes nothing to our search or our bounds.
inline Plan solve_by_milp(const Instance& instance) {
  const Problem problem(instance);
  const SolveOptions options{.threads = 1};
  jsrin::Run run(problem, options);
  solve_route_model(run);
  return to_plan(run);
}

}  // namespace jsrin::testing
