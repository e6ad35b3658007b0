#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "run/budget.hpp"
#include "solvers/exact/waking_case.hpp"

namespace jsrin {

/// Proves the optimum group by group (see Problem::groups and docs/exact.md). It works in rounds
/// whose outcome depends on neither the clock nor the number of threads.
class Decomposition {
 public:
  /// Unless it is given, the rigour grows with the effort.
  explicit Decomposition(Run& run, std::optional<Rigour> rigour = {});

  /// Goes on until the run is finished, nothing more can be done, the budget is spent, or effort()
  /// reaches `effort_limit`. Plans and bounds go to the run.
  void advance(const Budget& budget, double effort_limit);

  /// Nothing more can be done.
  [[nodiscard]] bool exhausted() const { return cases_.empty(); }

  /// About a nanosecond of one core each, but the same on every machine.
  [[nodiscard]] double effort() const;

 private:
  using Cases = std::vector<WakingCase*>;

  void play_round(const Budget& budget);
  [[nodiscard]] Rigour choose_rigour() const;
  [[nodiscard]] Cases most_promising() const;
  void retire_closed_cases();
  void limit_memory();

  Run* run_;
  std::optional<Rigour> fixed_rigour_;
  Brancher brancher_;
  std::vector<LeafExpander> expanders_;  ///< [worker]
  std::vector<std::unique_ptr<WakingCase>> cases_;
  double retired_bound_ = -kInfinity;  ///< covers all plans outside `cases_`
  double overhead_ = 0;
  std::size_t steps_since_count_ = 0;  ///< of memory
};

}  // namespace jsrin
