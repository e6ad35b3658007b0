#pragma once

#include <optional>

#include "solvers/bound/admission_bounds.hpp"
#include "solvers/bound/bound.hpp"
#include "solvers/bound/carry_over.hpp"
#include "solvers/search/set_search.hpp"
#include "solvers/search/usual_effort.hpp"

namespace jsrin {

/// The steps of the heuristic search, for a method to put together. Plans and bounds go to the run.
/// Each step ends after its `effort` on each thread, at about a nanosecond each, or with its
/// budget.
class Search {
 public:
  /// Each attempt has random numbers of its own.
  explicit Search(Run& run, std::uint64_t attempt = 0);

  /// Finds a first plan, which lets nodes sleep and waits for no bound. Then it solves the
  /// relaxation in this part of the time, for a bound and for prices. Meanwhile another thread
  /// tries `wf` and improves the first plan.
  void begin(double effort, double time_part);
  /// In place of begin(): places whom `start` rejects, and goes on from there. From then on a plan
  /// replaces the best one only if it is a real gain.
  void start_from(Solution start, WakingPrice waking_price = WakingPrice::full);
  /// The next cooling starts from this plan, even if it is not the best. It has more users at a
  /// high energy, so it gets no share trials: after a short cooling one with fewer would look
  /// better.
  void go_on_from_packing(Solution solution);
  [[nodiscard]] bool is_packed() const { return is_packed_; }
  /// After start_from(): solves the relaxation to this slack, as a part of the energy, for a bound
  /// and for prices. See Relaxation for `earlier`.
  void find_prices(Precision precision, const Budget& budget, const WakingLp* earlier = nullptr);
  /// The relaxation has shown that users must be rejected, and beside their worth it hardly sees
  /// energy. Branch and price copes with a small problem anyway.
  [[nodiscard]] bool needs_discount() const;
  /// In place of the relaxation, takes the prices and the LP of a search at that discount.
  void take_guidance(const Search& guide, Discounted discounted);
  [[nodiscard]] const std::shared_ptr<const Advice>& advice() const { return current_.advice; }
  /// From a search of the same network.
  void take_advice_of(const Search& other) { current_.advice = other.current_.advice; }
  /// How far the relaxation is from solved, as a part of its energy; 0 if there is none.
  [[nodiscard]] double root_slack() const {
    return root_ && root_->energy() > 0 ? root_->slack() / root_->energy() : 0;
  }
  [[nodiscard]] std::optional<WakingLp> root_lp() const {
    return root_ ? std::optional(root_->lp()) : std::nullopt;
  }

  /// Adds cutsets to the relaxation, if waking weighs.
  void tighten_root(double effort, const Budget& budget);

  /// The next dive keeps awake those of the best plan's nodes that the LP has at least so far
  /// awake.
  void keep_awake(double least) { least_kept_awake_ = least; }
  /// Dives on the relaxation for an awake set, and turns that into a plan.
  void follow_relaxation(double effort, const Budget& budget);
  /// Where rounding has left out a few users with chains, it has others make way for them.
  void clear_ways(double effort, const Budget& budget);
  /// Goes on with the relaxation, under a time limit, while its slack is much of the gap.
  void finish_relaxation(const Budget& budget);
  [[nodiscard]] AdmissionBounds& admission() { return admission_; }
  /// Makes the run's best plan the current one, if that is gone or worse.
  void catch_up();

  /// Does nothing if waking is a small part of the gap, or the instance too large for the effort.
  /// Stops early once it has seen every set that could be better, or the gap is `enough_gap`.
  void search_awake_sets(double effort, double enough_gap, const Budget& budget);

  /// Whether that search would also lower the bound.
  [[nodiscard]] bool can_bound_awake_sets() const { return root_ && suits_waking_tree(*root_); }

  /// Packs the users afresh, for ever longer, where resources are full and that beats annealing.
  void pack_resources(double effort, const Budget& budget);

  /// Short coolings at several shares, if the problem and the plan suit them. Returns whether they
  /// do.
  bool try_shares(double effort, const Budget& budget);
  /// One cooling, from the plan that the last step left or else from the best.
  void anneal(Cooling::Schedule schedule, const Budget& budget);
  /// The same, as slowly as the run's time allows.
  void anneal_to_the_end(double heat);

  /// The heat that suits how far whole users are from the LP.
  [[nodiscard]] double usual_heat() const;

 private:
  void find_first_plan(std::optional<Solution> start, WakingPrice waking_price);
  [[nodiscard]] std::optional<Candidate> improve_first_plan(Random random,
                                                            const Budget& budget) const;
  /// The relaxation of a sample of the users, if that pays.
  KeptLp solve_sample();
  void solve_root(Precision precision, const Budget& budget, const WakingLp* earlier = nullptr);
  [[nodiscard]] bool waking_matters() const;
  void sweep_districts(double effort, double enough_gap, const Budget& budget);
  void play_set_rounds(double effort, double enough_gap, const Budget& budget);
  void offer(const Solution& solution);
  void adopt(Candidate candidate);

  Run* run_;
  Random random_;
  Cooling cooling_;
  Candidate current_;
  bool holds_solution_ = false;  ///< a cooling takes that of `current_`, which saves a copy
  double least_kept_awake_ = kInfinity;
  bool has_start_ = false;
  bool is_packed_ = false;
  bool first_is_enough_ = false;
  std::optional<Relaxation>
      root_;  ///< none if the run was finished before it, or it was too large to keep
  std::optional<SetSearch> sets_;
  AdmissionBounds admission_{*run_};
};

}  // namespace jsrin
