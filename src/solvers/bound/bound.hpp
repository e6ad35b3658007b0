#pragma once

#include "run/budget.hpp"
#include "solvers/bound/prices.hpp"

namespace jsrin {

/// Proves a bound on the run's objective, and returns the prices that led to it.
Prices prove_bound(Run& run, const Budget& budget);

/// Tries to tighten that bound, once the run has a good plan to aim at.
void refine_bound(Run& run, const Prices& prices, const Budget& budget);

/// Proves a limit on the number of users that any plan admits, and tightens the bound with it.
void bound_admission(Run& run, const Budget& budget);

}  // namespace jsrin
