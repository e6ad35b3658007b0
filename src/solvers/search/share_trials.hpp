#pragma once

#include "run/budget.hpp"
#include "solvers/search/candidate.hpp"
#include "support/random.hpp"

namespace jsrin {

/// Short coolings at other shares. A move cannot do this: at new shares a plan is worse until most
/// of it has settled.
class ShareTrials {
 public:
  /// `effort` is for each trial.
  ShareTrials(Run& run, double effort);

  /// Each thread shifts some share from one slice to another and cools the plan; the very first
  /// trial keeps the shares. Returns the best outcome.
  Candidate play_round(const Candidate& start, Random& random, const Budget& budget);

 private:
  Run* run_;
  double effort_;
  double widest_step_;
  bool is_first_round_ = true;
};

}  // namespace jsrin
