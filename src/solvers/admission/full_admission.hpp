#pragma once

#include "run/run.hpp"
#include "solvers/admission/crowds.hpp"
#include "solvers/bound/carry_over.hpp"

// Whether a problem has a plan that admits everyone, whatever its energy.
namespace jsrin {

enum class Refuting { until_proven, to_the_end };

/// Whether prices, or one user alone, show that it has none. It starts from the LP in `kept`
/// and leaves its own there, whose prices are on what is short.
bool refute_by_prices(Run& run, KeptLp& kept, Refuting refuting = Refuting::until_proven);

/// Searches for one, from `start` and from the LP in `kept`. The run gets the plan that comes
/// nearest. `intensity` is 1 as a rule, and 0 for a glance with no LP.
void seek_full_admission(Run& run, Solution start, double intensity, KeptLp& kept);

/// Decides by branch and price, within the effort. If it finds such a plan, the run gets it.
/// Returns whether there is none.
bool refute_by_branching(Run& run, double effort);

/// Whether the same shows that the crowd alone cannot all be admitted.
bool refute_by_crowd(Run& run, const Crowd& crowd, double effort);

}  // namespace jsrin
