#pragma once

#include "run/budget.hpp"
#include "solvers/bound/prices.hpp"

namespace jsrin {

/// Adjusts the charges to what the flow does not see (delay budgets, prescribed paths, users' own
/// rates), and returns their bound. `reached` is an objective that some plan has.
double refine_prices(const Problem& problem, Prices prices, double reached, Run& run,
                     const Budget& budget);

}  // namespace jsrin
