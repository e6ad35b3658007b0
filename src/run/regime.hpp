#pragma once

#include <cstddef>

#include "indexed/problem.hpp"
#include "ledger/score.hpp"

// What kind of instance a run has, which decides where the methods spend their effort. Every
// threshold that chooses between their steps is here.
namespace jsrin {

/// Past this, the dense LPs of branch and price are too slow to be of use.
inline constexpr std::size_t kMostUsersInTree = 400;
/// A row of those LPs has a bit for each slice that it counts.
inline constexpr int kMostSlicesInTree = 64;

/// What the sizes say.
struct Regime {
  explicit Regime(const Problem& problem);

  /// The users of the largest tree that branch and price would need.
  std::size_t users_in_tree = 0;
  bool fits_trees;       ///< no tree would hold more than kMostSlicesInTree slices
  bool is_decomposable;  ///< branch and price can be tried
  bool is_small;         ///< it tightens a bound within a moment
  bool is_in_reach;      ///< it usually proves the optimum within seconds
  /// Many slices have few users each, so that their shares hold few, and a flow says little.
  bool has_small_slices;
  /// Whole users fit some shares better than the relaxation can tell, and few slices trade them.
  bool suits_share_trials;
  /// Threads can anneal separate regions of one plan.
  bool suits_regions;
  /// The relaxation takes seconds, and a copy of it much memory.
  bool has_slow_root;
};

/// On most nodes that may sleep, an even share holds only a user or two. It takes a pass over the
/// users, so it is no member.
bool has_small_rooms(const Problem& problem);

// What a plan says.

/// Which nodes are awake decides much of the energy.
bool waking_weighs(const Score& score);
/// It leaves out someone who has a path and a worth.
bool is_overloaded(const Score& score);

}  // namespace jsrin
