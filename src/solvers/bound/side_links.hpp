#pragma once

#include <span>
#include <vector>

#include "solvers/bound/waking_lp.hpp"

namespace jsrin {

/// Finds one cohort's side links by where they are. Each thread needs its own.
class SideIndex {
 public:
  explicit SideIndex(const Problem& problem) : problem_(&problem) {}

  /// They must stay alive until the next call.
  void take(std::span<const SideLink> sides) {
    first_.resize(problem_->most_legs() * problem_->nodes.size(), kNone);
    for (const std::size_t state : states_) {
      first_[state] = kNone;
    }
    sides_ = sides;
    states_.clear();
    next_.clear();
    for (const SideLink& side : sides) {
      states_.push_back(state_of(side.place));
      next_.push_back(std::exchange(first_[states_.back()], static_cast<int>(next_.size())));
    }
  }

  /// Its position among them, or kNone.
  [[nodiscard]] int find(SidePlace place) const {
    int side = first_[state_of(place)];
    while (side != kNone && sides_[side].place.capacity != place.capacity) {
      side = next_[side];
    }
    return side;
  }

  [[nodiscard]] double dual_at(SidePlace place) const {
    const int side = find(place);
    return side == kNone ? 0 : sides_[side].dual;
  }

  [[nodiscard]] double dual_of_entering(Problem::Arc arc, int leg) const {
    double dual = 0;
    if (problem_->has_link_uses && first_[state_of({leg, arc.head})] != kNone) {
      for (const CapacityUse& use : problem_->uses_of(arc.link)) {
        dual += dual_at({leg, arc.head, use.capacity});
      }
    }
    return dual;
  }

  /// What a search would have a column of the cohort cost.
  [[nodiscard]] double cost_with_sides(const WakingLp& lp, int cohort,
                                       const PathColumn& column) const {
    double dual = credits.forgone_on(column.node);
    if (!sides_.empty()) {
      for_each_side_place(*problem_, (*lp.cohorts)[cohort], lp.columns.path(column),
                          [&](SidePlace place) { dual += dual_at(place); });
    }
    return cost_of(lp, cohort, column) + dual;
  }

  /// The same cohort's, which searches need beside its side links.
  CutsetCredits credits;

 private:
  [[nodiscard]] std::size_t state_of(SidePlace place) const {
    return static_cast<std::size_t>(place.leg) * problem_->nodes.size() + place.node;
  }

  const Problem* problem_;
  std::span<const SideLink> sides_;
  std::vector<int> first_;           ///< [state]: a list of sides that ends with kNone
  std::vector<int> next_;            ///< [side]
  std::vector<std::size_t> states_;  ///< [side]
};

}  // namespace jsrin
