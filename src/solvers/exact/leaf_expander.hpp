#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "run/budget.hpp"
#include "solvers/exact/cut_finder.hpp"
#include "solvers/exact/group_plan.hpp"
#include "solvers/exact/leaf.hpp"
#include "support/parallel.hpp"

namespace jsrin {

/// What is spent beside branching on routes.
struct Rigour {
  double wide_part;  ///< see Leaf::is_wide
  /// Expanding the highest leaves finds plans late, so a case dives after each so many.
  std::size_t expansions_between_dives = 40;
  /// Paying for light nodes opens a case for each, so it waits this long for each node.
  std::size_t expansions_per_node_before_paying = 4;
};

/// What a leaf is measured against. It does not change while leaves are expanded.
struct Surroundings {
  int group;
  std::span<const Capacity> wakeable;  ///< as the case has them
  /// A bound on the other groups together, by the share left to them. A dive's counts some by their
  /// plans and is no bound, so its leaves must never join a tree.
  const Curve* rest;
  double floor;  ///< a sum with `rest` up to this does not beat the best plan
  Rigour rigour;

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
  std::vector<GroupPlan> plans;
  std::optional<Observation> observation;
};

/// Lowers a leaf's bound by column generation, dividing the leaf where that is not enough. It holds
/// scratch space, so each thread needs its own; results do not depend on which one is used.
class alignas(kCacheLinePair) LeafExpander {
 public:
  /// `brancher` must stay alive, and learn nothing during expand().
  LeafExpander(Run& run, const Brancher& brancher);

  /// If the budget is spent, the leaf comes back as it is. Dives end with it.
  void expand(Expansion& expansion, const Budget& budget);

  /// About a nanosecond each, but the same on every machine.
  [[nodiscard]] double effort() const;

 private:
  void solve_across(Expansion& expansion, Leaf& leaf);
  void solve(Expansion& expansion, Leaf& leaf, ShareTerms terms);
  /// Returns whether the LP is at its optimum over all routes.
  bool generate_columns(const Surroundings& surroundings, Leaf& leaf);
  /// Returns whether the last LP breaks any.
  bool add_cuts();
  [[nodiscard]] double peak_of_last_line(const Surroundings& surroundings) const;

  // In leaf_steps.cpp, with expand().
  [[nodiscard]] Leaf child_of(int group, const Leaf& leaf, const Disjunction& disjunction,
                              bool up) const;
  /// Solves it and keeps it if anything is left. Returns its new peak.
  double add_child(Expansion& expansion, Leaf leaf);
  [[nodiscard]] std::optional<Cut> find_threshold(const Surroundings& surroundings,
                                                  const Leaf& leaf);
  /// The plans up to this share get the decisions `below`.
  void divide_range(Expansion& expansion, Leaf leaf, double share,
                    std::shared_ptr<const Decisions> below);
  void branch(Expansion& expansion, const Leaf& leaf, const Branching& branching);
  void dive(Expansion& expansion, Leaf leaf, const Budget& budget);
  void probe(Expansion& expansion, Leaf leaf);

  Run* run_;
  const Brancher* brancher_;
  const Problem* problem_;
  double most_demand_dual_;
  double base_penalty_ = 0;
  Restrictions restrictions_;
  GroupLp lp_;
  GroupPricer pricer_;
  CutFinder cut_finder_;
  GroupLoads loads_;
  std::uint64_t pricings_ = 0;
  Duals duals_;
  Ceilings ceilings_;
  RoutePool found_;
  FractionalSolution fractional_;
  Curve line_curve_;
};

}  // namespace jsrin
