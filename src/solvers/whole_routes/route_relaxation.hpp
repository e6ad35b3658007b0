#pragma once

#include <vector>

#include "run/budget.hpp"
#include "solvers/whole_routes/share_walk.hpp"

namespace jsrin {

/// Seeks good RouteDuals by subgradient steps, and proves bounds with them. A copy goes on by
/// itself, so that nodes can be decided in several ways from one point.
class RouteRelaxation {
 public:
  /// Steps shrink from the first size on, and sooner if the effort or the budget would run out.
  struct Descent {
    int steps;
    double first_size;
    double most_effort = kInfinity;  ///< as a part of the usual
  };

  /// It knows only the paper's model: global shares of nodes and links, and work that divides.
  /// Slices times capacities must be few enough.
  [[nodiscard]] static bool covers(const Problem& problem);

  /// Starts from the shares of the run's plan, and seeks the discount that suits that plan's count.
  explicit RouteRelaxation(const Run& run);

  void descend(Descent descent, Pricers& pricers, Random& random, const Budget& budget);
  /// Lowers bound() with the present duals. From then on the discount stays.
  void prove(Pricers& pricers, const Budget& budget);
  void decide(int node, Waking waking);
  /// Narrows a slice's range, and with it what the others can have.
  void limit_share(int slice, ShareRange range);
  /// Later steps divide only this much, which leaves room to pack whole users. Bounds stay true.
  void set_total_share(double total) { walk_.set_total(total); }

  [[nodiscard]] const RouteDuals& duals() const { return duals_; }
  [[nodiscard]] bool is_open(int node) const { return duals_.waking[node] == Waking::undecided; }
  /// No plan that keeps to the decided nodes and shares has a higher objective at the discount.
  [[nodiscard]] double bound() const { return bound_; }
  /// From 0 to 1, in the mean over the last steps.
  [[nodiscard]] double awake(int node) const { return mean_awake_[node]; }
  [[nodiscard]] const std::vector<double>& shares() const { return walk_.shares(); }
  [[nodiscard]] std::size_t bytes() const;

 private:
  void note_uses(const SliceChoice& choice);
  /// How far a dual moves in a step of size 1, if its limit is passed by a whole room or user.
  [[nodiscard]] double room_stride(int slice, int capacity) const;
  [[nodiscard]] double linking_stride(int user, double dual) const;
  void balance_waking(double size);
  void move_duals(double size);
  void move_discount(double size, int admitted);

  const Problem* problem_;
  int count_;
  double typical_price_;  ///< of a unit of work
  double least_worth_;
  RouteDuals duals_;
  ShareWalk walk_;
  std::vector<std::vector<double>> fills_;  ///< [slice][capacity]: of recent choices
  std::vector<double> awake_;               ///< [capacity]
  std::vector<double> mean_awake_;          ///< [node]
  bool has_fixed_discount_ = false;
  double bound_ = kInfinity;
};

}  // namespace jsrin
