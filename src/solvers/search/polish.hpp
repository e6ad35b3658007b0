#pragma once

#include "run/budget.hpp"

namespace jsrin {

/// Keeps the routes and the sleeping servers, and solves an LP for the best shares and division of
/// work. Leaves the solution as it is if that gains nothing, or would take too long.
void polish(const Problem& problem, const Budget& budget, Solution& solution);

}  // namespace jsrin
