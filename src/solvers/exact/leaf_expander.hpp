#pragma once

#include <cstdint>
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
  /// A mixture with less doubt than this mostly lives on the room between its own share and the top
  /// of its range, so the range is halved again, though it is not wide.
  double faint_doubt = 0;
  /// Expanding the highest leaves finds plans late, so a case dives after each so many.
  std::size_t expansions_between_dives = 40;
  /// Paying for light nodes opens a case for each, so it waits this long for each node.
  std::size_t expansions_per_node_before_paying = 4;
};

/// What a leaf is measured against. It does not change while leaves are expanded.
struct Surroundings {
  int slice;
  std::span<const NodeTerms> nodes;
  /// A bound on the other slices together, by the share left to them. A dive's counts some by their
  /// plans and is no bound, so its leaves must never join a tree.
  const Curve* rest;
  double floor;  ///< a sum with `rest` up to this does not beat the best plan
  Rigour rigour;
  double deferred_excess = 0;  ///< over the floor; a child with no more is deferred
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
  void branch(Expansion& expansion, const Leaf& leaf, const Budget& budget);
  [[nodiscard]] Leaf child_of(int slice, const Leaf& leaf, const Question& question,
                              bool yes) const;
  /// Adds the two children. Returns how well they have lowered the bound.
  double divide(Expansion& expansion, const Leaf& leaf, const Branching& branching);
  void dive(Expansion& expansion, Leaf leaf, const Budget& budget);
  void solve_across(Expansion& expansion, Leaf& leaf, double deferred_excess = 0);
  /// Solves it and keeps it if anything is left. Returns its new peak. It is deferred only once.
  double add_child(Expansion& expansion, Leaf leaf);
  void probe(Expansion& expansion, Leaf leaf);
  void solve(Expansion& expansion, Leaf& leaf, ShareTerms terms, double deferred_excess = 0);
  /// Returns whether the LP is at its optimum over all routes, and the leaf is not deferred.
  bool generate_columns(const Surroundings& surroundings, Leaf& leaf, double deferred_excess);
  void rule_out_routes(const Surroundings& surroundings, Leaf& leaf);
  [[nodiscard]] double peak_of_last_line(const Surroundings& surroundings) const;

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
