#pragma once

#include <optional>
#include <vector>

#include "solvers/search/cooling.hpp"
#include "solvers/search/realise.hpp"
#include "solvers/waking/core_search.hpp"
#include "solvers/waking/waking_tree.hpp"

namespace jsrin {

/// Whether branching on the whole network may lower the bound.
bool suits_waking_tree(const Relaxation& root);

/// The search over awake sets, in rounds. One thread branches on the whole network, which tightens
/// the bound, and the others re-solve regions. Each turns its best set into a plan.
class SetSearch {
 public:
  /// `root` must stay alive. `plan_effort` is for turning one set into a plan.
  SetSearch(Run& run, const Relaxation& root, double plan_effort, Random random);

  /// Plays one round, with about `effort` on each thread. Plans and bounds go to the run, and
  /// `best` becomes any plan that beats it. Steps begin within `budget`, and are cut short at
  /// `limit`.
  void play_round(Candidate& best, double effort, const Budget& budget, const Budget& limit);

  /// The tree has seen every set that could beat the best one.
  [[nodiscard]] bool is_settled() const { return tree_.exhausted(); }

 private:
  struct alignas(kCacheLinePair) Explorer {
    Explorer(Run& run, const Relaxation& root, Random source);

    Random random;
    CoreSearch core;
    Cooling cooling;
    std::optional<Candidate> found;
    int dives = 0;
  };

  void branch(Explorer& explorer, double effort, const Budget& budget, const Budget& limit);
  void re_solve_regions(Explorer& explorer, const Candidate& best, double effort,
                        const Budget& budget, const Budget& limit);
  /// An awake set that may beat `centre`. Adds the effort that it took to `spent`.
  std::optional<Relaxation> propose(Explorer& explorer, const Candidate& centre, double& spent,
                                    const Budget& budget);
  /// Returns its effort.
  double make_plan(Explorer& explorer, Relaxation set, const Budget& budget);

  Run* run_;
  const Relaxation* root_;
  double plan_effort_;
  std::vector<char> promising_;
  WakingTree tree_;
  std::vector<Explorer> explorers_;
  double best_set_objective_ = -kInfinity;
  int rounds_ = 0;
};

}  // namespace jsrin
