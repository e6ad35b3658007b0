#pragma once

#include <memory>

#include "run/budget.hpp"
#include "solvers/search/guide.hpp"

namespace jsrin {

/// For shares that are too tight for annealing to put a node to sleep. Each trial closes a node,
/// perhaps opens another, and has branch and price find shares that admit as many users as before.
/// Plans go to the run.
void try_sleeping(Run& run, const std::shared_ptr<const Advice>& advice, double effort,
                  const Budget& budget);

}  // namespace jsrin
