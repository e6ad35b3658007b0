#include "solvers/admission/sleep_trials.hpp"

#include <climits>
#include <utility>
#include <vector>

#include "indexed/derived.hpp"
#include "ledger/awake_set.hpp"
#include "ledger/salvage.hpp"
#include "solvers/admission/count_proof.hpp"
#include "solvers/search/cooling.hpp"
#include "solvers/search/usual_effort.hpp"

namespace jsrin {
namespace {

/// Of the usual effort: for the shares of one trial, and for annealing its plan. Shares that fit
/// are found soon, and to show that there are none takes long.
constexpr double kSharesEffortPart = 1.5;
constexpr double kTrialAnnealingPart = 0.05;
constexpr double kSleepTrialHeat = 0.3;
constexpr int kMostTriesPerNode = 4;
/// The node that opens is met on one of so many random walks from the one that closes.
constexpr int kWalksToSubstitute = 20;
constexpr int kStepsToSubstitute = 3;

/// The node that has been tried least, and of those the dearest for its load; kNone if there is
/// none.
int next_to_close(const Problem& problem, const AwakeSet& awake, std::span<const int> tries) {
  int chosen = kNone;
  std::pair<int, double> least{INT_MAX, 0};
  for (int node = 0; node < problem.node_count(); ++node) {
    const double activation = problem.capacities[node].fixed_cost;
    if (awake.contains(node) && activation > 0 &&
        std::pair(tries[node], awake.load(node) / activation) < least) {
      chosen = node;
      least = {tries[node], awake.load(node) / activation};
    }
  }
  return chosen;
}

void open_one_near(const Problem& problem, int node, std::vector<bool>& is_open, Random& random) {
  for (int walk = 0; walk < kWalksToSubstitute; ++walk) {
    int here = node;
    for (int step = 0; step < kStepsToSubstitute && !problem.links_from(here).empty(); ++step) {
      here = problem.links_from(here)[random.below(problem.links_from(here).size())].head;
      if (!is_open[here] && here != node) {
        is_open[here] = true;
        return;
      }
    }
  }
}

}  // namespace

void try_sleeping(Run& run, const std::shared_ptr<const Advice>& advice, double effort,
                  const Budget& budget) {
  const Problem& problem = run.problem();
  const Problem counting = counting_problem(problem);
  const double usual = usual_effort(problem);
  Random random(run.options().seed, 3);
  Cooling cooling(run, run.workers(), Random(random.bits()));
  std::vector<int> tries(problem.nodes.size());
  while (effort > 0 && !budget.spent() && !run.gap_closed()) {
    const AwakeSet awake(problem, run.best());
    const int closed = next_to_close(problem, awake, tries);
    if (closed == kNone || tries[closed] == kMostTriesPerNode) {
      return;
    }
    std::vector<bool> is_open(problem.nodes.size());
    for (int node = 0; node < problem.node_count(); ++node) {
      is_open[node] = node != closed && awake.waking_cost(node) == 0;
    }
    if (tries[closed]++ > 0) {
      open_one_near(problem, closed, is_open, random);
    }
    const Problem narrowed = with_computing_only_on(counting, is_open);
    const int count = run.score().accepted;
    CountProof proof = branch_on_count(run, narrowed, salvage(narrowed, run.best()), {count, count},
                                       kSharesEffortPart * usual, budget);
    effort -= proof.effort / run.workers().count() + kTrialAnnealingPart * usual;
    if (score_of(problem, proof.fullest).accepted >= count) {
      run.offer(cooling.run(std::move(proof.fullest), advice,
                            {kSleepTrialHeat, kTrialAnnealingPart * usual}, budget.whole()));
    }
  }
}

}  // namespace jsrin
