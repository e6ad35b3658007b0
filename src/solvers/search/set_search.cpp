#include "solvers/search/set_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/waking/dive.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// A set that whole users fill to the brim may be worse than one with a little room to spare, so
/// regions are solved with the nodes shrunk by up to the part that rounding loses, and at most
/// this.
constexpr double kMostSpare = 0.01;
/// If rounding loses more than this, the set was too tight to pack, and no region would mend that.
/// Each thread then dives afresh a few times.
constexpr double kLossForNewDive = 0.02;
constexpr int kMostNewDives = 3;
/// Of kMostSpare.
constexpr double kLeastSparePartInDive = 0.3;
/// Of the effort for a plan. Packing gets the rest.
constexpr double kAnnealingPart = 0.4;
/// Enough to settle the users whom rounding left over, and too little to lose the packing.
constexpr double kSetHeat = 0.15;
/// With more nodes awake than this, the tree hardly lowers the bound, and gets no thread.
constexpr double kMostAwakeForTree = 45;
/// The tree stops at this part of a round, to make a plan of what it has found.
constexpr double kBranchingPart = 0.9;
/// The tree drops what cannot beat the best set's LP by this part of the energy.
constexpr double kLeastSetGain = 2e-5;

}  // namespace

bool suits_waking_tree(const Relaxation& root) {
  const WakingLp& lp = root.lp();
  double awake = 0;
  for (int capacity = 0; capacity < lp.problem->wakeable_count; ++capacity) {
    awake += lp.is_open(capacity) ? lp.awake[capacity] : 0;
  }
  return awake <= kMostAwakeForTree;
}

SetSearch::Explorer::Explorer(Run& run, const Relaxation& root, Random source)
    : random(source),
      core(root, Random(random.bits())),
      cooling(run, one_thread(), Random(random.bits())) {}

SetSearch::SetSearch(Run& run, const Relaxation& root, double plan_effort, Random random)
    : run_(&run),
      root_(&root),
      plan_effort_(plan_effort),
      promising_(promising_nodes(root)),
      tree_(root) {
  explorers_.reserve(run.workers().count());
  for (int thread = 0; thread < run.workers().count(); ++thread) {
    explorers_.emplace_back(run, root, Random(random.bits()));
  }
}

double SetSearch::make_plan(Explorer& explorer, Relaxation set, const Budget& budget) {
  const double annealing = kAnnealingPart * plan_effort_;
  double spent = annealing;
  Candidate plan = realise(std::move(set), promising_, plan_effort_ - spent, explorer.random,
                           one_thread(), budget, spent);
  plan.solution =
      explorer.cooling.run(std::move(plan.solution), plan.advice, {kSetHeat, annealing}, budget);
  plan.score = score_of(run_->problem(), plan.solution);
  if (!explorer.found || plan.score.gain_over(explorer.found->score) > 0) {
    explorer.found = std::move(plan);
  }
  return spent;
}

void SetSearch::branch(Explorer& explorer, double effort, const Budget& budget,
                       const Budget& limit) {
  const double end = tree_.effort() + effort;
  const Budget branching = budget.part(kBranchingPart);
  std::optional<Relaxation> best;
  while (!tree_.exhausted() && tree_.effort() < end && !branching.spent()) {
    const double margin = kLeastSetGain * root_->energy();
    const double cutoff = best_set_objective_ > run_->cutoff() + margin
                              ? best_set_objective_ + margin
                              : run_->cutoff();
    std::optional<Relaxation> found = tree_.step(cutoff, limit);
    if (found && found->estimate() > std::max(best_set_objective_, run_->score().objective())) {
      best_set_objective_ = found->estimate();
      best = std::move(found);
    }
  }
  if (best) {
    make_plan(explorer, std::move(*best), limit);
  }
}

std::optional<Relaxation> SetSearch::propose(Explorer& explorer, const Candidate& centre,
                                             double& spent, const Budget& budget) {
  const double spare =
      (uses(Mechanism::spare_room) ? std::min(kMostSpare, centre.rounding_loss) : 0) *
      explorer.random.uniform();
  if (centre.rounding_loss > kLossForNewDive && explorer.dives++ < kMostNewDives &&
      uses(Mechanism::new_dives)) {
    Relaxation set = *root_;
    set.set_fill(1 - std::lerp(spare, kMostSpare, kLeastSparePartInDive));
    dive(set, one_thread(), budget);
    spent += set.effort() - root_->effort();
    return set;
  }
  const double before = explorer.core.effort();
  const AwakeSet awake(run_->problem(), centre.solution);
  const double fill = 1 - spare * explorer.random.uniform();
  std::optional<Relaxation> set = explorer.core.step(awake, centre.score.objective(), fill, budget);
  spent += explorer.core.effort() - before;
  return set;
}

void SetSearch::re_solve_regions(Explorer& explorer, const Candidate& best, double effort,
                                 const Budget& budget, const Budget& limit) {
  for (double spent = 0; spent < effort && !budget.spent();) {
    const bool has_better = explorer.found && explorer.found->score.gain_over(best.score) > 0;
    if (std::optional<Relaxation> set =
            propose(explorer, has_better ? *explorer.found : best, spent, limit)) {
      spent += make_plan(explorer, std::move(*set), limit);
    }
  }
}

void SetSearch::play_round(Candidate& best, double effort, const Budget& budget,
                           const Budget& limit) {
  // A single thread takes turns.
  const bool branches = !tree_.exhausted() && suits_waking_tree(*root_) &&
                        is_on(Mechanism::waking_tree) &&
                        (explorers_.size() > 1 || rounds_++ % 2 == 0);
  run_->workers().run(static_cast<int>(explorers_.size()), [&](int index, int /*worker*/) {
    Explorer& explorer = explorers_[index];
    const bool is_tree = index == 0 && branches;
    MechanismCall call(is_tree ? Mechanism::waking_tree : Mechanism::region_search);
    if (is_tree) {
      branch(explorer, effort, budget, limit);
      call.gains(tree_.bound() < run_->bound());
    } else if (call) {
      re_solve_regions(explorer, best, effort, budget, limit);
    }
    call.gains(explorer.found && explorer.found->score.gain_over(best.score) > 0);
  });
  for (Explorer& explorer : explorers_) {
    if (std::optional<Candidate> found = std::exchange(explorer.found, {});
        found && found->score.gain_over(best.score) > 0) {
      run_->offer(found->solution);
      best = std::move(*found);
    }
  }
  run_->prove(tree_.bound());
}

}  // namespace jsrin
