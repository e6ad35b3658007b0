#pragma once

#include <optional>

#include "ledger/awake_set.hpp"
#include "solvers/waking/waking_tree.hpp"
#include "support/random.hpp"

namespace jsrin {

/// Takes so many steps in the tree, and more to end a first plunge. Returns the best set found
/// whose LP beats `objective`, and drops what cannot do so by `least_gain`.
std::optional<Relaxation> seek_better_set(WakingTree& tree, double objective, double least_gain,
                                          int steps, const Budget& budget);

/// Large neighbourhood search over awake sets. Each step keeps a plan's nodes as they are outside
/// one region, and solves for those inside by branch and bound. The region's size adapts so that
/// this often finishes.
class CoreSearch {
 public:
  /// `root` has been priced, and must stay alive.
  CoreSearch(const Relaxation& root, Random random);

  /// Returns the best set found whose LP may beat `objective`, with all its nodes decided.
  /// See WakingLp::fill.
  std::optional<Relaxation> step(const AwakeSet& awake, double objective, double fill,
                                 const Budget& budget);

  /// About a nanosecond each, but the same on every machine.
  [[nodiscard]] double effort() const { return effort_; }

 private:
  /// [wakeable capacity]: whether it is in the region.
  [[nodiscard]] std::vector<char> draw_region(const AwakeSet& awake);

  const Relaxation* root_;
  Random random_;
  std::vector<std::vector<int>>
      clients_;  ///< [wakeable capacity]: the cohorts with a column to it at the root
  double size_;  ///< the awake nodes in a region
  double effort_ = 0;
};

}  // namespace jsrin
