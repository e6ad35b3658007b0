#pragma once

#include "run/run.hpp"

// The methods behind solve(). Each leaves its plan, and any bound, in the run.
namespace jsrin {

void solve_by_search(Run& run);
void solve_exactly(Run& run);

}  // namespace jsrin
