#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "run/budget.hpp"
#include "solvers/exact/cut_finder.hpp"
#include "solvers/exact/leaf.hpp"
#include "solvers/exact/slice_plan.hpp"
#include "support/parallel.hpp"

namespace jsrin {

/// What is spent beside branching on routes.
struct Rigour {
  double wide_part;  ///< see Leaf::is_wide
  bool thorough_cuts = false;
  /// Of so many questions, those with unreliable pseudo-costs are tried out, and the best is kept.
  std::size_t questions = 1;
  /// A child's LP is broken off once its bound is in this lower part of the gap. Many such leaves
  /// are pruned before their turn comes.
  double deferred_part_of_gap = 0;
  /// Expanding the highest leaves finds plans late, so a case dives after each so many.
  std::size_t expansions_between_dives = 40;
  /// Paying for light nodes opens a case for each, so it waits this long for each node.
  std::size_t expansions_per_node_before_paying = 4;
};

/// What a leaf is measured against. It does not change while leaves are expanded.
struct Surroundings {
  int slice;
  std::span<const Capacity> wakeable;  ///< as the case has them
  /// A bound on the other slices together, by the share left to them. A dive's counts some by their
  /// plans and is no bound, so its leaves must never join a tree.
  const Curve* rest;
  double floor;  ///< a sum with `rest` up to this does not beat the best plan
  Rigour rigour;
  double deferred_excess = 0;  ///< over the floor; a child with no more is deferred

  [[nodiscard]] double rest_at(double share) const { return value_at(*rest, kTotalShare - share); }
  /// By how much the leaf could beat the best plan at this share.
  [[nodiscard]] double excess_at(const Leaf& leaf, double share) const {
    return value_at(leaf.bound, share) + rest_at(share) - floor;
  }
};

/// One step on one leaf, and what came of it.
struct Expansion {
  Surroundings surroundings;
  Leaf leaf;
  double share;          ///< where the bound is to be lowered
  bool is_dive = false;  ///< the leaf is in no tree, and only a plan below it is sought
  std::vector<Leaf> leaves;
  std::vector<SlicePlan> plans;
  std::vector<Lesson> lessons;
};

/// Lowers a leaf's bound by column generation, dividing the leaf where that is not enough. It holds
/// scratch space, so each thread needs its own; results do not depend on which one is used.
class alignas(kCacheLinePair) LeafExpander {
 public:
  /// `brancher` must stay alive, and learn nothing during expand().
  LeafExpander(Run& run, const Brancher& brancher);

  /// If the budget is spent, the leaf comes back as it is. Trials and dives end with it.
  void expand(Expansion& expansion, const Budget& budget);

  /// About a nanosecond each, but the same on every machine.
  [[nodiscard]] double work() const;

 private:
  void solve_across(Expansion& expansion, Leaf& leaf, double deferred_excess = 0);
  void solve(Expansion& expansion, Leaf& leaf, ShareTerms terms, double deferred_excess = 0);
  /// Returns whether the LP is at its optimum over all routes, and the leaf is not deferred.
  bool generate_columns(const Surroundings& surroundings, Leaf& leaf, double deferred_excess);
  void rule_out_routes(const Surroundings& surroundings, Leaf& leaf);
  [[nodiscard]] double peak_of_last_line(const Surroundings& surroundings) const;

  // In leaf_steps.cpp, with expand().
  [[nodiscard]] Leaf child_of(int slice, const Leaf& leaf, const Question& question,
                              bool yes) const;
  /// Solves it and keeps it if anything is left. Returns its new peak. It is deferred only once.
  double add_child(Expansion& expansion, Leaf leaf);
  [[nodiscard]] std::optional<Cut> find_threshold(const Surroundings& surroundings,
                                                  const Leaf& leaf);
  /// The plans up to this share get the answers `below`.
  void divide_range(Expansion& expansion, Leaf leaf, double share,
                    std::shared_ptr<const Answers> below);
  /// Adds the two children. Returns how well they have lowered the bound.
  double divide(Expansion& expansion, const Leaf& leaf, const Branching& branching);
  void branch(Expansion& expansion, const Leaf& leaf, const Budget& budget);
  void dive(Expansion& expansion, Leaf leaf, const Budget& budget);
  void probe(Expansion& expansion, Leaf leaf);

  Run* run_;
  const Brancher* brancher_;
  const Problem* problem_;
  double most_reward_;
  double base_penalty_ = 0;
  Restrictions restrictions_;
  SliceLp lp_;
  SlicePricer pricer_;
  CutFinder cut_finder_;
  std::uint64_t pricings_ = 0;
  Charges charges_;
  Ceilings ceilings_;
  RoutePool found_;
  Mixture mixture_;
  Curve line_curve_;
};

}  // namespace jsrin
