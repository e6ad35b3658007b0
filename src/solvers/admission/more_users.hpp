#pragma once

#include "solvers/search/search.hpp"

namespace jsrin {

/// Seeks a plan with more users than `start`, up to the run's limit on the count, and returns
/// `start` if it finds none. `effort` is for the LP, and each try gets a part of it. For a run that
/// puts_count_first().
Solution admit_more(Run& run, Search& search, Solution start, double effort, const Budget& budget);

}  // namespace jsrin
