#pragma once

#include <span>
#include <vector>

#include "solvers/exact/leaf_expander.hpp"

namespace jsrin {

/// The search over one group's routes and share: its open leaves, and the plans found so far.
class GroupTree {
 public:
  /// A tree that has only its root, for shares in [low, high]. If it `counts`, the values of all
  /// plans are whole numbers.
  GroupTree(const Problem& problem, int group, double low, double high, bool counts = false);

  /// A new tree over the shares that are still open in this one. If its plans are some of this
  /// one's, at the same values, bound() may be given as `inherited`.
  [[nodiscard]] GroupTree restart(const Problem& problem, int group, Curve inherited = {}) const;

  /// A rising curve above all the leaves' plans. Empty if there are no leaves.
  [[nodiscard]] Curve bound() const;
  /// The best plan's value, by share.
  [[nodiscard]] const Curve& achieved() const { return achieved_; }
  /// Of a plan with at least this value; kInfinity if none is known.
  [[nodiscard]] double least_share_for(double value) const;
  /// The best plan that needs no more than `share`, or the one that needs least.
  [[nodiscard]] const GroupPlan& plan_within(double share) const;

  /// Finds each leaf's peak beside `rest`. Drops the shares where the sum is at most `floor`, and
  /// the leaves where it is never above `cutoff`. Returns the highest peak that was dropped.
  double prune(Curve rest, double floor, double cutoff);
  [[nodiscard]] const Curve& rest() const { return rest_; }

  struct Top {
    const Leaf* leaf = nullptr;
    double share = 0;
  };
  /// The leaf whose bound is highest at `share` or below, and where.
  [[nodiscard]] Top top_at(double share) const;

  /// Moves out the leaf that is highest at `share`, and the best of those whose peak is above
  /// `level`. A leaf is left alone where it is within `tolerance` of a known plan.
  void take_leaves(const Surroundings& surroundings, double share, double level, double tolerance,
                   std::vector<Expansion>& expansions);

  void add_leaves(std::vector<Leaf>& leaves);
  /// Returns whether the plan is better than the known ones at its share.
  bool add_plan(GroupPlan plan);

  [[nodiscard]] std::size_t size() const { return leaves_.size(); }
  /// An estimate, in bytes.
  struct Memory {
    std::size_t needed = 0;
    std::size_t starts = 0;  ///< LP bases, which only save time

    void add(const Memory& other) {
      needed += other.needed;
      starts += other.starts;
    }
  };
  [[nodiscard]] Memory memory() const;
  /// Frees the LP bases of the leaves whose peak is below `level`.
  void forget_starts_below(double level);

 private:
  bool counts_;
  std::vector<Leaf> leaves_;
  std::vector<GroupPlan> plans_;  ///< share and value both rise
  Curve achieved_;
  Curve rest_;
  Curve inherited_;  ///< a bound from an earlier tree; empty if there is none
};

}  // namespace jsrin
