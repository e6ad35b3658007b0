#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "jsrin/solve.hpp"
#include "ledger/score.hpp"
#include "run/regime.hpp"
#include "support/parallel.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// One call of solve(): its clock, its threads, and the best plan and bound so far. Only
/// out_of_time() and the const members may be used from several threads.
class Run {
 public:
  using Clock = std::chrono::steady_clock;

  /// Starts from the plan that rejects everyone. `problem` and `options` must outlive the run.
  Run(const Problem& problem, const SolveOptions& options, Clock::time_point start = Clock::now());
  /// A run within another, for this part of the time that it has left. It shares the other's clock,
  /// threads and options, and tells the caller of nothing.
  Run(Run& parent, const Problem& problem, double time_part);

  [[nodiscard]] const Problem& problem() const { return *problem_; }
  [[nodiscard]] const Regime& regime() const { return regime_; }
  [[nodiscard]] const SolveOptions& options() const { return *options_; }
  [[nodiscard]] const Workers& workers() const { return *workers_; }
  /// For one pass over the users, which may be over before a thread has started.
  [[nodiscard]] const Workers& workers_for_pass() const;

  [[nodiscard]] double seconds() const;
  /// kInfinity without a time limit. Leaves time to check the plan.
  [[nodiscard]] double seconds_left() const;
  /// The time limit has passed or the caller has asked to stop. Once true, it stays true.
  bool out_of_time();
  /// Stops with the run.
  Watch watch() {
    return Watch([this] { return out_of_time(); });
  }
  [[nodiscard]] bool interrupted() const { return outermost_->interrupted_; }

  /// Tidies the solution and keeps it if it is feasible and no worse than the best. Returns whether
  /// it was kept.
  bool offer(Solution solution);
  /// Replaces the best solution whatever its score: a baseline's answer may be worse than nothing,
  /// and a replanned one stays put at a price. It must be valid, and is taken as it is.
  void impose(Solution solution);
  [[nodiscard]] const Solution& best() const { return best_; }
  [[nodiscard]] const Score& score() const { return score_; }
  /// The same plan's, for a thread that runs beside the one that offers plans.
  [[nodiscard]] double shared_objective() const { return shared_objective_; }

  /// Records a proof that no plan has an objective above `bound`.
  void prove(double bound);
  /// For a solver whose word has turned out wrong: `bound` is what was proven without it.
  void retract_to(double bound) { bound_ = bound; }
  /// kInfinity until something is proven.
  [[nodiscard]] double bound() const { return bound_; }
  /// Records a proof that no plan admits more than `count` users.
  void prove_most_admitted(int count);
  /// Likewise for the users' weight, in the instance's unit.
  void prove_most_weight(double weight) { most_weight_ = std::min(most_weight_, weight); }
  /// No plan's objective is above `bound` plus `discount` for each user that it admits.
  struct DiscountedBound {
    double discount;
    double bound;
  };
  void prove_discounted(DiscountedBound bound);
  /// Takes over all that another run of the same problem has proven.
  void adopt_proofs(const Run& other);
  /// No plan that admits as many users as the best one has a higher objective.
  [[nodiscard]] double bound_at_same_count() const;
  [[nodiscard]] std::optional<int> most_admitted() const { return most_admitted_; }
  /// kInfinity until something is proven.
  [[nodiscard]] double most_weight() const { return most_weight_; }

  /// In place of the gap that the options ask for.
  void accept_gap(double gap) { accepted_gap_ = gap; }
  /// For a problem in which each user is worth far more than all the energy: no bound is further
  /// above a plan that admits everyone than that plan's energy, which is a gap of 1.
  void accept_any_full_plan() { accepted_gap_ = 2; }
  /// For a problem whose objectives are whole numbers: only a plan that is better by 1 is sought.
  void count_in_whole_steps() { least_step_ = 1; }
  [[nodiscard]] bool counts_in_whole_steps() const { return least_step_ > 0; }
  /// Only a plan with at least this objective is sought.
  void aim_at(double objective) { aim_ = objective; }
  /// What is not above this objective is of no interest. As a rule it is the best plan's.
  [[nodiscard]] double floor() const;

  /// The gap of the best plan if a bound is `margin` above its objective.
  [[nodiscard]] double gap_at(double margin) const;
  /// What cannot beat this objective need not be searched: the best one plus the gap asked for.
  [[nodiscard]] double cutoff() const;
  [[nodiscard]] bool gap_closed() const { return bound_ <= cutoff(); }
  /// The gap is within what a plan may call optimal, which is wider than the default cutoff.
  [[nodiscard]] bool optimal() const;
  /// Nothing more is wanted of any solver.
  bool finished() { return gap_closed() || out_of_time(); }

  /// Tells the caller of the best plan and bound, at most a few times a second.
  void report();

  void note(std::string text) { notes_.push_back(std::move(text)); }
  [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

 private:
  /// Of the best plan, as the checker counts it.
  [[nodiscard]] double whole_energy() const { return score_.energy + problem_->standing_energy; }
  [[nodiscard]] double margin_at(double gap) const;
  /// The same, but too little to hide a rejected user who would fit at no energy.
  [[nodiscard]] double proof_margin(double gap) const;
  [[nodiscard]] double floor_plus(double margin) const;

  const Problem* problem_;
  Regime regime_{*problem_};
  const SolveOptions* options_;
  Clock::time_point start_;
  double limit_;
  Run* outermost_;
  std::shared_ptr<const Workers> workers_;
  std::mutex callbacks_;
  std::atomic<bool> interrupted_ = false;
  double next_report_ = 0;
  Solution best_;
  Score score_ = score_of(*problem_, best_);
  std::atomic<double> shared_objective_ = score_.objective();
  double accepted_gap_ = options_->gap.value_or(0);
  double least_step_ = 0;
  double aim_ = -kInfinity;
  double bound_ = kInfinity;
  std::optional<int> most_admitted_;
  double most_weight_ = kInfinity;
  std::vector<DiscountedBound> discounted_;
  std::vector<std::string> notes_;
};

}  // namespace jsrin
