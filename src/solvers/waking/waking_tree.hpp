#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "solvers/bound/relaxation.hpp"
#include "support/pseudo_cost.hpp"

namespace jsrin {

/// Branch and bound over which servers are awake, with the relaxation at each subproblem. It proves
/// a bound, and finds the awake sets whose LP is best. Whole users are not its concern.
class WakingTree {
 public:
  /// `root` has been priced.
  explicit WakingTree(Relaxation root);

  /// Divides one subproblem. What cannot beat `cutoff` is dropped. If that reaches an LP whose
  /// nodes are all awake or asleep, it is returned with them decided so.
  std::optional<Relaxation> step(double cutoff, const Budget& budget);

  /// No step is left.
  [[nodiscard]] bool exhausted() const { return open_.empty() && !plunge_; }
  /// No plan that keeps to the root's decided nodes has a higher objective.
  [[nodiscard]] double bound() const;
  /// It is on its way down to an awake set.
  [[nodiscard]] bool is_plunging() const { return plunge_ != nullptr; }
  /// About a nanosecond each, but the same on every machine.
  [[nodiscard]] double effort() const { return effort_; }

 private:
  using Subproblem = std::unique_ptr<Relaxation>;
  /// On whether more than `count` servers are awake: of one capacity, or with kNone of all.
  struct Branching {
    int capacity;
    int count;
    double part;  ///< the fractional solution's weight on the up branch
    double cost;  ///< of that server
  };
  [[nodiscard]] PseudoCost& pseudo_cost(int capacity) { return pseudo_costs_[capacity + 1]; }
  [[nodiscard]] double promise(const Branching& branching);
  [[nodiscard]] std::optional<Branching> choose(const WakingLp& lp);
  void learn(const Branching& branching, PseudoCost::Fall fall);
  void solve(Relaxation& relaxation, double cutoff, double part_of_gap, const Budget& budget);
  void decide_by_profit(Relaxation& relaxation, double cutoff);
  [[nodiscard]] Subproblem take_next();
  void keep(Subproblem subproblem);
  void retire(double bound) { retired_bound_ = std::max(retired_bound_, bound); }

  std::vector<Subproblem> open_;  ///< a heap, by bound
  Subproblem plunge_;             ///< is divided next, to reach an awake set soon
  std::size_t bytes_ = 0;
  double retired_bound_ = -kInfinity;  ///< covers all plans outside the open subproblems
  std::vector<PseudoCost> pseudo_costs_;
  PseudoCost per_activation_;  ///< over all nodes
  double mean_activation_ = 0;
  int steps_ = 0;
  int steps_plunging_ = 0;
  double effort_ = 0;
};

}  // namespace jsrin
