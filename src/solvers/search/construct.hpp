#pragma once

#include "run/run.hpp"
#include "solvers/search/guide.hpp"

namespace jsrin {

/// Admits what it can of the solution's rejected users, as the guide's prices suggest. With
/// `by_tolls` it also follows the guide in which nodes to wake.
void place_rejected(Run& run, const Guide& guide, bool by_tolls, Solution& solution);

}  // namespace jsrin
