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
  /// `root` must stay alive. `effort` is the work for turning one set into a plan.
  SetSearch(Run& run, const Relaxation& root, double effort, Random random);

  /// Plays one round, with about `work` on each thread. Plans and bounds go to the run, and `best`
  /// becomes any plan that beats it. Steps begin within `budget`, and are cut short at `limit`.
  void play_round(Candidate& best, double work, const Budget& budget, const Budget& limit);

  /// The tree has seen every set that could beat the best one.
  [[nodiscard]] bool is_settled() const { return tree_.exhausted(); }

 private:
  /// Until an explorer has seen what annealing gains, it does about as much of that as of packing.
  static constexpr double kFirstAnnealingPart = 0.4;

  struct alignas(kCacheLinePair) Explorer {
    Explorer(Run& run, const Relaxation& root, Random source);

    Random random;
    CoreSearch core;
    Cooling cooling;
    std::optional<Candidate> found;
    int dives = 0;
    double annealing_part = kFirstAnnealingPart;  ///< of the effort for a plan
  };

  void branch(Explorer& explorer, double work, const Budget& budget, const Budget& limit);
  void re_solve_regions(Explorer& explorer, const Candidate& best, double work,
                        const Budget& budget, const Budget& limit);
  /// An awake set that may beat `centre`. Adds the work that it took to `spent`.
  std::optional<Relaxation> propose(Explorer& explorer, const Candidate& centre, double& spent,
                                    const Budget& budget);
  /// Returns its work.
  double make_plan(Explorer& explorer, Relaxation set, const Budget& budget);

  Run* run_;
  const Relaxation* root_;
  double effort_;
  std::vector<char> promising_;
  WakingTree tree_;
  std::vector<Explorer> explorers_;
  double best_set_objective_ = -kInfinity;
  int rounds_ = 0;
};

}  // namespace jsrin
