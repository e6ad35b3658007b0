#include "solvers/search/repacking.hpp"

#include <algorithm>
#include <utility>

#include "solvers/search/realise.hpp"
#include "solvers/search/usual_effort.hpp"

namespace jsrin {
namespace {

/// Of the usual effort, for the first round.
constexpr double kFirstPackingPart = 0.1;
/// A packing that the clock cuts off is still hot, so it plans for this part of the time.
constexpr double kPackingTimePart = 0.7;

}  // namespace

bool suits_repacking(const WakingLp& lp) {
  const Problem& problem = *lp.problem;
  for (int capacity = 0; capacity < problem.wakeable_count && !problem.has_chains(); ++capacity) {
    if (problem.given_resource(capacity) != kNone && lp.prices.is_priced(capacity)) {
      return true;
    }
  }
  return false;
}

void repack(Run& run, Relaxation set, double effort, Random& random, const Budget& budget,
            const std::function<void(Candidate)>& adopt) {
  const std::vector<char> promising = promising_nodes(set);
  settle_set(set, run.workers(), budget);
  const Score before = run.score();
  double round = kFirstPackingPart * usual_effort(run.problem());
  for (double spent = 0; spent < effort && !run.finished(); round *= 2) {
    const double fitting = kEffortPerSecond * budget.part(kPackingTimePart).seconds();
    const std::uint64_t seed = random.bits();
    std::vector<Candidate> plans(run.workers().count());
    run.workers().run(run.workers().count(), [&](int job, int /*worker*/) {
      Random own(seed, job);
      double taken = 0;
      plans[job] = round_set(set, promising, std::min(round, fitting), own, budget, taken);
    });
    for (Candidate& plan : plans) {
      adopt(std::move(plan));
    }
    if (fitting <= round || run.score().gain_over(before) <= 0) {
      return;
    }
    spent += round;
  }
}

}  // namespace jsrin
