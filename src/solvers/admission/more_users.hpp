#pragma once

#include <optional>

#include "run/budget.hpp"

namespace jsrin {

/// Seeks a plan with more users than the run's best, one user at a time. `effort` is for its LP,
/// and each try gets a part of it. It does nothing unless all users are worth the same, and far
/// more than their energy.
std::optional<Solution> admit_more(Run& run, double effort, const Budget& budget);

}  // namespace jsrin
