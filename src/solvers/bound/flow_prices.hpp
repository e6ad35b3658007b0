#pragma once

#include <vector>

#include "run/budget.hpp"
#include "solvers/bound/prices.hpp"

namespace jsrin {

/// Prices from the flow relaxation with free shares: each slice is a minimum-cost flow, and cutting
/// planes divide the shares. `users` holds, by slice, those that could be admitted. When the budget
/// ends early the prices are only less good.
Prices flow_prices(const Problem& problem, const std::vector<std::vector<int>>& users,
                   const Workers& workers, const Budget& budget);

}  // namespace jsrin
