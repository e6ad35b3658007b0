#pragma once

#include <functional>

#include "solvers/bound/relaxation.hpp"
#include "solvers/search/candidate.hpp"
#include "support/random.hpp"

namespace jsrin {

/// Whether some resource is full, and its users are such as rounding packs.
bool suits_repacking(const WakingLp& lp);

/// Rounds the LP of an awake set again and again, on each thread and each time for twice as long,
/// unless that does no better than the run's plan. `adopt` gets each plan.
void repack(Run& run, Relaxation set, double effort, Random& random, const Budget& budget,
            const std::function<void(Candidate)>& adopt);

}  // namespace jsrin
