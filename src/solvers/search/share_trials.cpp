#include "solvers/search/share_trials.hpp"

#include <algorithm>
#include <utility>

#include "solvers/search/construct.hpp"

namespace jsrin {
namespace {

/// With more, a short cooling is too short to tell two shares apart.
constexpr int kMostUsersForTrials = 1500;
/// Among more, a few shifts between two slices seldom find the pair that gains.
constexpr int kMostSlicesForTrials = 6;
/// A trial changes a slice's room on a typical node by up to this part of a user.
constexpr double kWidestStepInUsers = 0.2;
/// A smaller one changes less than two coolings differ by chance.
constexpr double kLeastPartOfStep = 0.3;

double widest_step(const Problem& problem) {
  std::vector<double> capacities;
  for (const Problem::Node& node : problem.nodes) {
    if (node.capacity > 0) {
      capacities.push_back(node.capacity);
    }
  }
  if (capacities.empty()) {
    return 0;
  }
  const auto median = capacities.begin() + std::ssize(capacities) / 2;
  std::ranges::nth_element(capacities, median);
  return kWidestStepInUsers * problem.total_work / problem.user_count() / *median;
}

/// Rejects the users who no longer fit.
void trade_share(const Problem& problem, double step, Random& random, Solution& solution) {
  const int slices = problem.slice_count();
  const int loser = random.below(slices);
  const int winner = (loser + 1 + random.below(slices - 1)) % slices;
  const double amount = std::min(step, solution.shares[loser] - problem.slices[loser].min_share);
  solution.shares[loser] -= amount;
  solution.shares[winner] += amount;
  Ledger ledger(problem, solution);
  for (const int user : problem.slices[loser].users) {
    if (ledger.room(loser).is_overbooked(ledger.route(user), kSumNoise)) {
      ledger.reject(user);
    }
  }
}

}  // namespace

bool suits_share_trials(const Problem& problem) {
  return problem.shares_can_move() && problem.slice_count() <= kMostSlicesForTrials &&
         problem.user_count() < kMostUsersForTrials;
}

Candidate try_other_shares(Run& run, const Candidate& start, ShareTrials trials, Random& random,
                           const Budget& budget) {
  const Problem& problem = run.problem();
  const double step = widest_step(problem);
  const std::uint64_t seed = random.bits();
  std::vector<Candidate> plans(run.workers().count(), start);
  run.workers().run(run.workers().count(), [&](int index, int /*worker*/) {
    Random own(seed, index);
    Candidate& plan = plans[index];
    if (index > 0 || !trials.tries_present_shares) {
      trade_share(problem, step * own.uniform(kLeastPartOfStep, 1), own, plan.solution);
      place_rejected(problem, plan.advice, WakingPrice::full, budget.whole(), plan.solution);
    }
    plan.solution = Cooling(run, one_thread(), own)
                        .run(std::move(plan.solution), plan.advice, {1, trials.work}, budget);
    plan.score = score_of(problem, plan.solution);
  });
  return std::move(
      *std::ranges::max_element(plans, [](const Candidate& one, const Candidate& other) {
        return other.score.gain_over(one.score) > 0;
      }));
}

}  // namespace jsrin
