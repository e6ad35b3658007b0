#pragma once

#include "solvers/search/cooling.hpp"
#include "solvers/search/realise.hpp"

namespace jsrin {

/// Whether a few slices are free to trade shares, and their users so few that whole users fit some
/// shares better than the relaxation can tell.
bool suits_share_trials(const Problem& problem);

struct ShareTrials {
  double work;                ///< of each
  bool tries_present_shares;  ///< the first trial then keeps them
};

/// Each thread shifts some share from one slice to another and cools the plan. Returns the best
/// outcome. A move cannot do this: at new shares a plan is worse until most of it has settled.
Candidate try_other_shares(Run& run, const Candidate& start, ShareTrials trials, Random& random,
                           const Budget& budget);

}  // namespace jsrin
