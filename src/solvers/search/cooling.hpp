#pragma once

#include <vector>

#include "run/budget.hpp"
#include "solvers/search/annealer.hpp"

namespace jsrin {

/// Runs one annealer on each thread, in stages. On a large instance the threads share one solution
/// and each takes a region of it; on a small one each has a copy, and the best copy wins a stage.
/// Without a time limit the outcome depends only on the seed and the number of threads.
class Cooling {
 public:
  /// `guide` must stay alive.
  Cooling(Run& run, const Guide& guide);

  /// Anneals from `solution` for `work` on each thread (see Annealer::work) or until the budget is
  /// spent, and offers the outcome to the run. `heat` is 1 for a full search, 0 for gains only.
  void run(Solution solution, double heat, double work, const Budget& budget);

 private:
  struct Stage {
    double work;
    double temperature;
    double end;  ///< the part of the budget used when it is over
  };

  void run_stage(const Stage& stage, const Budget& budget);
  void choose_winner(bool polished);

  Run* run_;
  Random random_;
  bool by_regions_;
  std::vector<Annealer> annealers_;
  std::vector<Solution> solutions_;  ///< one for all annealers, or one each
};

}  // namespace jsrin
