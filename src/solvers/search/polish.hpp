#pragma once

#include "run/budget.hpp"

namespace jsrin {

/// Keeps the routes and the sleeping servers, and solves an LP for the best shares and division of
/// work. Leaves the solution as it is if that would take too long, or does not bring the energy
/// below 1 + `allowed_loss` times what it was.
void polish(const Problem& problem, const Budget& budget, Solution& solution,
            double allowed_loss = 0);

}  // namespace jsrin
