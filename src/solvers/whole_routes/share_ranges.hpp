#pragma once

#include "run/budget.hpp"
#include "solvers/whole_routes/slice_pricer.hpp"

namespace jsrin {

/// At least what all users gain at the duals, however the shares are divided. It tightens until the
/// budget is spent, or the ranges of shares that matter are narrow.
double most_gain_at_any_shares(const RouteDuals& duals, Pricers& pricers, const Budget& budget);

}  // namespace jsrin
