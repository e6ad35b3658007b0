#include <algorithm>
#include <utility>
#include <vector>

#include "indexed/derived.hpp"
#include "run/optional_step.hpp"
#include "solvers/admission/sleep_trials.hpp"
#include "solvers/steps.hpp"
#include "solvers/tuning.hpp"

namespace jsrin {
namespace {

/// A plan this near its bound is left to the usual steps.
constexpr double kGapForOtherShares = 0.03;
/// Each starts from the shares of the last, until one gains nothing.
constexpr int kMostShareRounds = 3;

/// Each slice's minimum, and as much of the rest as any other.
std::vector<double> even_shares(const Problem& problem) {
  std::vector<double> shares;
  shares.reserve(problem.slices.size());
  for (const Problem::Slice& slice : problem.slices) {
    shares.push_back(slice.min_share + (slice.max_share - slice.min_share) / problem.slice_count());
  }
  return shares;
}

/// With fixed shares the relaxation knows which links a user cannot cross.
void plan_at_shares(Run& run, std::span<const double> shares, double heat, int attempt,
                    const Budget& budget) {
  const double usual = usual_effort(run.problem());
  const Problem fixed = with_fixed_shares(run.problem(), shares);
  Run held(run, fixed, time_part::kFixedShares);
  Search search(held, attempt);
  begin_afresh(held, search);
  follow_prices(held, search, effort::kPacking);
  search.search_awake_sets(effort::kSetsAtFixedShares * usual, 0,
                           Budget(held, time_part::kAwakeSets));
  run.offer(held.best());
  run.offer(
      Cooling(run, run.workers(), Random(run.options().seed + attempt, 4))
          .run(held.best(), search.advice(), {heat, effort::kCoolingAfterSearch * usual}, budget));
}

}  // namespace

void vary_shares(Run& run, Search& search) {
  const double usual = usual_effort(run.problem());
  const auto is_far = [&] {
    return !run.finished() &&
           run.gap_at(run.bound_at_same_count() - run.score().objective()) > kGapForOtherShares;
  };
  if (!is_far()) {
    return;
  }
  search.anneal({search.usual_heat(), effort::kCoolingAfterSearch * usual},
                Budget(run, time_part::kGlanceForGap));
  if (search.is_packed()) {
    take_optional_step(Mechanism::sleep_trials, run, [&] {
      try_sleeping(run, search.advice(),
                   run.options().time_limit ? kInfinity : effort::kSleepTrials * usual,
                   Budget(run, time_part::kSleepTrials));
    });
  }
  take_optional_step(Mechanism::fixed_shares, run, [&] {
    const Budget budget(run, time_part::kOtherShares);
    if (!search.is_packed() && is_far()) {
      plan_at_shares(run, even_shares(run.problem()), search.usual_heat(), 0, budget);
    }
    bool has_gained = true;
    for (int round = 0; round < kMostShareRounds && has_gained && is_far() && !budget.spent();
         ++round) {
      const Score before = run.score();
      plan_at_shares(run, run.best().shares, search.usual_heat(), round, budget);
      has_gained = run.score().gain_over(before) > 0;
    }
  });
}

}  // namespace jsrin
