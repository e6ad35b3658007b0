#pragma once

#include <cmath>

#include "indexed/solution.hpp"
#include "solvers/bound/lagrangian.hpp"

namespace jsrin {

/// Solves a WakingLp by column generation, and proves a bound at each round. A copy goes on by
/// itself, so that nodes can be decided in several ways from one point.
class Relaxation {
 public:
  /// Starts from the point that `solution` stands for. Users who are not `counted` stay rejected.
  /// An `earlier` LP of the same network, if there is one, gives a nearer start.
  Relaxation(const Problem& problem, const std::vector<char>& counted, const Solution& solution,
             const WakingLp* earlier = nullptr);

  /// Moves toward the optimum over the columns so far, in runs of so many steps.
  void descend(int runs, int steps, const Workers& workers, const Budget& budget);
  /// Proves a bound at the present prices, and takes in the columns that they call for.
  void price(const Workers& workers, const Budget& budget);

  /// Takes in cutsets that the LP's point breaks. Returns whether it found any.
  bool cut(const Budget& budget);

  void decide(int capacity, Waking waking);
  /// Narrows how many of its servers are awake. Some number must stay possible.
  void limit_servers(int capacity, int fewest, int most);
  /// Undecided servers that are more than this far awake wake, and the others sleep.
  void decide_the_rest(double threshold);
  /// See AwakeCount.
  void limit_awake_count(int fewest, int most);
  /// See WakingLp::fill.
  void set_fill(double fill);

  [[nodiscard]] const WakingLp& lp() const { return lp_; }
  /// The lowest so far. No plan that keeps to the decided nodes has a higher objective.
  [[nodiscard]] double bound() const { return bound_; }
  /// That of the last pricing.
  [[nodiscard]] const LagrangianBound& last_bound() const { return last_bound_; }
  /// A guess at the objective of the LP's optimum, from the values of the last descent.
  [[nodiscard]] double estimate() const { return estimate_; }
  /// How far that and the bound are apart, which is 0 once the LP is solved. They also meet while
  /// prices are too low to move a point that breaks its rows, so a part of that counts.
  [[nodiscard]] double slack() const;
  /// The energy of the LP's point.
  [[nodiscard]] double energy() const { return energy_of(lp_); }
  [[nodiscard]] std::size_t bytes() const;
  /// About a nanosecond of one core each, but the same on every machine.
  [[nodiscard]] double effort() const { return effort_; }

 private:
  WakingLp lp_;
  double bound_ = kInfinity;
  LagrangianBound last_bound_;
  double estimate_ = -kInfinity;
  double penalty_ = 0;  ///< a part of the estimate
  double effort_ = 0;
  bool has_sleeping_columns_ = false;
};

}  // namespace jsrin
