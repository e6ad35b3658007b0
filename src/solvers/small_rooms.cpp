// The steps for shares that hold few users, where a flow says little.
#include <optional>
#include <vector>

#include "indexed/derived.hpp"
#include "run/optional_step.hpp"
#include "solvers/admission/sleep_trials.hpp"
#include "solvers/steps.hpp"
#include "solvers/tuning.hpp"
#include "solvers/whole_routes/route_dive.hpp"
#include "solvers/whole_routes/route_tree.hpp"

namespace jsrin {
namespace {

/// A plan this near its bound is left to the usual steps.
constexpr double kGapForSmallRooms = 0.03;
constexpr int kRootSteps = 500;
constexpr double kFirstRootStep = 0.25;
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

bool is_far(Run& run) {
  return !run.finished() &&
         run.gap_at(run.bound_at_same_count() - run.score().objective()) > kGapForSmallRooms;
}

void plan_at_fixed_shares(Run& run, Search& search) {
  const Budget budget(run, time_part::kOtherShares);
  if (!search.is_packed() && is_far(run)) {
    plan_at_shares(run, even_shares(run.problem()), search.usual_heat(), 0, budget);
  }
  bool has_gained = true;
  for (int round = 0; round < kMostShareRounds && has_gained && is_far(run) && !budget.spent();
       ++round) {
    const Score before = run.score();
    plan_at_shares(run, run.best().shares, search.usual_heat(), round, budget);
    has_gained = run.score().gain_over(before) > 0;
  }
}

/// Under a time limit the step's budget alone ends it.
double effort_for(const Run& run, double part) {
  return run.options().time_limit ? kInfinity : part * usual_effort(run.problem());
}

/// Returns the relaxation if it has lowered the bound. Among many small slices it does so anyway,
/// as a guide to the shares.
std::optional<RouteRelaxation> relax_whole_routes(Run& run, Random& random) {
  if (!RouteRelaxation::covers(run.problem()) || run.finished()) {
    return std::nullopt;
  }
  MechanismCall call(Mechanism::whole_routes);
  if (!call) {
    return std::nullopt;
  }
  const double before = run.bound_at_same_count();
  Pricers pricers(run);
  RouteRelaxation root(run);
  const double most_effort = run.options().time_limit ? kInfinity : effort::kWholeRoutes;
  root.descend({kRootSteps, kFirstRootStep, most_effort}, pricers, random,
               Budget(run, time_part::kWholeRoutes));
  root.prove(pricers, Budget(run, time_part::kWholeRoutes));
  run.prove_discounted({root.duals().discount, root.bound()});
  if (call.gains(run.bound_at_same_count() < before) || run.regime().has_small_slices) {
    return root;
  }
  return std::nullopt;
}

}  // namespace

void plan_small_rooms(Run& run, Search& search) {
  const bool has_small_slices = run.regime().has_small_slices;
  if (run.regime().is_small || run.regime().has_slow_root || !waking_weighs(run.score()) ||
      !is_far(run) || !(has_small_slices || has_small_rooms(run.problem()))) {
    return;
  }
  if (has_small_slices) {
    search.anneal({search.usual_heat(), effort::kCoolingAfterSearch * usual_effort(run.problem())},
                  Budget(run, time_part::kGlanceForGap));
  }
  Random random(run.options().seed, 5);
  const std::optional<RouteRelaxation> root = relax_whole_routes(run, random);
  const Score before = run.score();
  if (root) {
    take_optional_step(Mechanism::route_dives, run, [&] {
      dive_for_plans(run, *root, effort_for(run, effort::kRouteDives), random,
                     Budget(run, time_part::kRouteDives));
    });
  }
  if (has_small_slices && search.is_packed() && run.score().gain_over(before) <= 0) {
    take_optional_step(Mechanism::sleep_trials, run, [&] {
      try_sleeping(run, search.advice(), effort_for(run, effort::kSleepTrials),
                   Budget(run, time_part::kSleepTrials));
    });
  }
  if (root) {
    take_optional_step(Mechanism::route_tree, run, [&] {
      branch_for_bound(run, *root, effort_for(run, effort::kRouteTree), random,
                       Budget(run, time_part::kRouteTree));
    });
  } else if (has_small_slices) {
    take_optional_step(Mechanism::fixed_shares, run, [&] { plan_at_fixed_shares(run, search); });
  }
  search.catch_up();
}

}  // namespace jsrin
