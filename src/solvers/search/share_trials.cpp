#include "solvers/search/share_trials.hpp"

#include <algorithm>
#include <utility>

#include "ledger/salvage.hpp"
#include "solvers/search/construct.hpp"
#include "solvers/search/cooling.hpp"
#include "support/median.hpp"

namespace jsrin {
namespace {

/// A trial changes a slice's room on a typical node by up to this part of a user.
constexpr double kWidestStepInUsers = 0.2;
/// A smaller one changes less than two coolings differ by chance.
constexpr double kLeastPartOfStep = 0.3;

double widest_step(const Problem& problem) {
  std::vector<double> capacities;
  for (const Capacity& node : problem.computing()) {
    if (node.size > 0) {
      capacities.push_back(node.size);
    }
  }
  if (capacities.empty()) {
    return 0;
  }
  return kWidestStepInUsers * problem.total_work / problem.user_count() /
         median(std::move(capacities));
}

/// Rejects the users who no longer fit.
Solution trade_share(const Problem& problem, Solution solution, double step, Random& random) {
  const auto [loser, winner] = random.two_below(problem.slice_count());
  const double amount = std::min(step, solution.shares[loser] - problem.slices[loser].min_share);
  solution.shares[loser] -= amount;
  solution.shares[winner] += amount;
  return salvage(problem, solution);
}

}  // namespace

ShareTrials::ShareTrials(Run& run, double effort)
    : run_(&run), effort_(effort), widest_step_(widest_step(run.problem())) {}

Candidate ShareTrials::play_round(const Candidate& start, Random& random, const Budget& budget) {
  const Problem& problem = run_->problem();
  const bool tries_present_shares = std::exchange(is_first_round_, false);
  const std::uint64_t seed = random.bits();
  std::vector<Candidate> plans(run_->workers().count(), start);
  run_->workers().run(run_->workers().count(), [&](int index, int /*worker*/) {
    Random own(seed, index);
    Candidate& plan = plans[index];
    if (index > 0 || !tries_present_shares) {
      const double step = widest_step_ * own.uniform(kLeastPartOfStep, 1);
      plan.solution = trade_share(problem, std::move(plan.solution), step, own);
      place_rejected(problem, plan.advice, WakingPrice::full, budget.whole(), plan.solution);
    }
    plan.solution = Cooling(*run_, one_thread(), own)
                        .run(std::move(plan.solution), plan.advice, {1, effort_}, budget);
    plan.score = score_of(problem, plan.solution);
  });
  return std::move(
      *std::ranges::max_element(plans, [](const Candidate& one, const Candidate& other) {
        return other.score.gain_over(one.score) > 0;
      }));
}

}  // namespace jsrin
