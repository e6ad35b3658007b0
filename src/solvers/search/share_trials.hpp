#pragma once

#include "run/budget.hpp"
#include "solvers/search/candidate.hpp"
#include "support/random.hpp"

namespace jsrin {

/// Short coolings at other shares. A move cannot do this: at new shares a plan is worse until most
/// of it has settled.
class ShareTrials {
 public:
  /// Whether a few slices are free to trade shares, and their users so few that whole users fit
  /// some shares better than the relaxation can tell.
  static bool suit(const Problem& problem);

  /// `work` is for each trial.
  ShareTrials(Run& run, double work);

  /// Each thread shifts some share from one slice to another and cools the plan; the very first
  /// trial keeps the shares. Returns the best outcome.
  Candidate play_round(const Candidate& start, Random& random, const Budget& budget);

 private:
  Run* run_;
  double work_;
  double widest_step_;
  bool is_first_round_ = true;
};

}  // namespace jsrin
