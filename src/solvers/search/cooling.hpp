#pragma once

#include <memory>
#include <vector>

#include "run/budget.hpp"
#include "solvers/search/annealer.hpp"

namespace jsrin {

/// Runs one annealer on each thread, in stages of falling temperature. On a large instance the
/// threads share one solution and each takes a region of it; on a small one each has a copy, and
/// the best copy wins a stage. Without a time limit the outcome depends only on the random stream
/// and the number of threads.
class Cooling {
 public:
  struct Schedule {
    double heat;           ///< 1 for a full search, 0 for gains only
    double effort;         ///< for each thread (see Annealer::effort), unless the budget ends first
    bool polished = true;  ///< an LP then sets the shares and amounts
    std::span<const int> focus;  ///< the users around whom to search; empty for all
    bool pressing = false;       ///< around those who are rejected instead (see Trial::press_for)
  };

  /// `workers` must stay alive.
  Cooling(Run& run, const Workers& workers, Random random);

  /// Returns the solution that it ends on, and offers it and some on the way to `offer`.
  Solution run(Solution solution, std::shared_ptr<const Advice> advice, Schedule schedule,
               const Budget& budget, const std::function<void(const Solution&)>& offer = {});

 private:
  struct Stage {
    double effort;
    double temperature;
    double end;  ///< the part of the budget used when it is over
    const Schedule& schedule;
  };

  [[nodiscard]] double hottest_for(const Solution& solution) const;
  void run_stage(const Stage& stage, Guide& guide, const Budget& budget);
  void choose_winner(bool polished, const Budget& budget);

  Run* run_;
  const Workers* workers_;
  Random random_;
  bool by_regions_;
  std::vector<Annealer> annealers_;
  std::vector<Solution> solutions_;  ///< one for all annealers, or one each
};

}  // namespace jsrin
