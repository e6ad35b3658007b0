#pragma once

#include "run/budget.hpp"

// Bounds that know that users are admitted whole.
namespace jsrin {

/// The most users that a bound on the count allows.
int whole_users(double count);
/// A number of users that no plan exceeds, from the LP.
int most_admitted(Run& run, double most_effort, const Budget& budget);

/// Proves a limit on the number of users that any plan admits, and tightens the bound with it.
void prove_count_bounds(Run& run, double most_effort, const Budget& budget);

}  // namespace jsrin
