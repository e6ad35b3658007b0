#pragma once

#include "run/budget.hpp"
#include "solvers/search/candidate.hpp"
#include "support/random.hpp"

namespace jsrin {

/// Whether the plan has enough awake nodes, and users on them, for several districts.
bool suits_districts(const Run& run);

/// Cuts the network at random into districts. The users who compute in one are planned afresh in
/// the room that the others leave, by branch and bound on its awake nodes. Each step then takes
/// time for one district alone. It ends after all of them, or after `effort` on each thread, and
/// returns the effort spent.
double replan_districts(Run& run, Candidate& plan, double effort, Random& random,
                        const Budget& budget);

}  // namespace jsrin
