#pragma once

#include <memory>

#include "run/budget.hpp"
#include "solvers/search/guide.hpp"

namespace jsrin {

/// Admits what it can of the solution's rejected users, each on its cheapest route at the advice's
/// prices. Returns its effort, at about a nanosecond each.
double place_rejected(const Problem& problem, std::shared_ptr<const Advice> advice,
                      WakingPrice waking_price, const Budget& budget, Solution& solution);

}  // namespace jsrin
