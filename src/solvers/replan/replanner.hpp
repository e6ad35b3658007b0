#pragma once

#include <memory>
#include <vector>

#include "solvers/replan/earlier_plan.hpp"
#include "solvers/search/search.hpp"

namespace jsrin {

/// The steps of planning from an earlier plan, for a method to put together. They search a problem
/// that has the change costs folded in, and after each the best plan at those costs is the run's.
class Replanner {
 public:
  /// The run's options must have a start.
  explicit Replanner(Run& run);

  /// The part of the plan that the new instance has upset, from 0 to about 1.
  [[nodiscard]] double change() const { return change_; }
  /// So many users have no route to keep that the earlier plan says little of the best one.
  [[nodiscard]] bool is_upset() const { return is_upset_; }
  [[nodiscard]] bool has_costs() const { return has_costs_; }
  /// The run of the problem with the costs, and its search.
  [[nodiscard]] Run& costed_run() { return costed_run_; }
  [[nodiscard]] Search& costed_search() { return search_; }

  /// Keeps what still holds, places the other users, and searches around them only.
  void repair(const Budget& budget);
  /// Takes in the bound and the prices of a search that knows no change costs.
  void learn_from(const Run& plain_run, const Search& plain_search);
  /// Searches everywhere, in rounds that double while they gain, up to `most_effort`.
  void settle(double most_effort, const Budget& budget);
  /// Tries the shares and awake nodes of a plan that knows no change costs, with every earlier
  /// route that they allow. A `thorough` one also starts from that plan itself.
  void approach(const Solution& fresh, double effort, bool thorough, const Budget& budget);
  /// One slow cooling.
  void use_up();
  /// Hands the best plan so far to the run.
  void publish();

 private:
  Run* run_;
  EarlierPlan earlier_;
  bool has_costs_;
  double heat_;
  Problem costed_;
  Run costed_run_;
  Search search_;
  double change_ = 0;
  bool is_upset_ = false;
};

}  // namespace jsrin
