#include "solvers/search/realise.hpp"

#include <algorithm>
#include <utility>

#include "solvers/bound/bound.hpp"
#include "solvers/search/construct.hpp"
#include "solvers/search/rounding.hpp"

namespace jsrin {
namespace {

/// A node is promising if waking it loses less than this part of its activation.
constexpr double kHopefulLoss = 0.15;
/// Of the energy. Rounding loses more than this anyway.
constexpr double kSetSlack = 5e-4;
/// The set's LP may take this part of the effort that the relaxation has had so far, and this part
/// of the time.
constexpr double kSetEffortPart = 0.25;
constexpr double kSetTimePart = 0.3;
constexpr double kMostDividedPart = 0.1;

}  // namespace

std::vector<char> promising_nodes(const Relaxation& relaxation) {
  const WakingLp& lp = relaxation.lp();
  std::vector<char> promising;
  for (int node = 0; node < lp.problem->node_count(); ++node) {
    const double least_profit = -kHopefulLoss * lp.problem->capacities[node].fixed_cost;
    const bool hopeful =
        lp.awake[node] > kBarelyAwake || relaxation.last_bound().profit[node] >= least_profit;
    promising.push_back(hopeful && lp.waking[node] != Waking::asleep ? 1 : 0);
  }
  return promising;
}

bool divides_much_work(const Solution& solution) {
  const auto is_divided = [](const Route& route) {
    return std::ranges::count_if(route, [](const Hop& hop) { return hop.work > 0; }) > 1;
  };
  return static_cast<double>(std::ranges::count_if(solution.routes, is_divided)) >
         kMostDividedPart * static_cast<double>(solution.routes.size());
}

void settle_set(Relaxation& decided, const Workers& workers, const Budget& budget) {
  decided.set_fill(1);
  if (!budget.spent()) {
    converge(decided, {kSetSlack, kSetEffortPart * decided.effort()}, workers,
             budget.part(kSetTimePart));
  }
}

Candidate round_set(const Relaxation& settled, std::vector<char> promising, double effort,
                    Random& random, const Budget& budget, double& spent) {
  const Problem& problem = *settled.lp().problem;
  Candidate candidate{
      round_to_users(settled.lp(), effort, random, budget),
      std::make_shared<const Advice>(Advice{settled.lp().prices, std::move(promising)})};
  spent += effort;
  spent += place_rejected(problem, candidate.advice, WakingPrice::full, budget.whole(),
                          candidate.solution);
  candidate.score = score_of(problem, candidate.solution);
  candidate.rounding_loss = std::max(0.0, settled.estimate() - candidate.score.objective()) /
                            std::max(settled.energy(), problem.least_energy_step);
  return candidate;
}

Candidate realise(Relaxation decided, std::vector<char> promising, double effort, Random& random,
                  const Workers& workers, const Budget& budget, double& spent) {
  const double before = decided.effort();
  settle_set(decided, workers, budget);
  spent += decided.effort() - before;
  return round_set(decided, std::move(promising), effort, random, budget, spent);
}

}  // namespace jsrin
