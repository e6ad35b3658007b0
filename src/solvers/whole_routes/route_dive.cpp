#include "solvers/whole_routes/route_dive.hpp"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "indexed/derived.hpp"
#include "solvers/search/construct.hpp"
#include "solvers/search/cooling.hpp"
#include "solvers/search/usual_effort.hpp"

namespace jsrin {
namespace {

/// Each dive divides between this and all of the shares. Whole users need the rest.
constexpr double kLeastShareInDive = 0.98;
constexpr RouteRelaxation::Descent kOpeningDescent{40, 0.1, 0.15};
constexpr RouteRelaxation::Descent kDivingDescent{25, 0.05, 0.1};
/// Nodes that are this far awake wake at once, and with them this part of those that are awake at
/// all.
constexpr double kAsGoodAsAwake = 0.9;
constexpr double kPartWokenAtOnce = 0.2;
constexpr double kHardlyAwake = 0.15;

/// Of the usual effort: for fitting the users into the set, and then for the energy.
constexpr double kFittingPart = 0.2;
constexpr double kSettlingPart = 0.15;
constexpr double kDivePlanHeat = 0.3;
/// With more users missing, the count needs nodes of which the relaxation knows nothing.
constexpr int kMostUsersMissing = 5;
constexpr int kMostIdleDives = 8;

void wake_a_set(RouteRelaxation& set, Pricers& pricers, Random& random, const Budget& budget) {
  set.set_total_share(random.uniform(kLeastShareInDive, 1));
  set.descend(kOpeningDescent, pricers, random, budget.part(1));
  std::vector<std::pair<double, int>> partly_awake;
  do {
    partly_awake.clear();
    for (int node = 0; node < pricers.problem().node_count(); ++node) {
      if (set.is_open(node) && set.awake(node) > kAsGoodAsAwake) {
        set.decide(node, Waking::awake);
      } else if (set.is_open(node) && set.awake(node) > kHardlyAwake) {
        partly_awake.emplace_back(set.awake(node), node);
      }
    }
    std::ranges::sort(partly_awake, std::greater());
    for (int rank = 0; rank < kPartWokenAtOnce * static_cast<double>(partly_awake.size()); ++rank) {
      set.decide(partly_awake[rank].second, Waking::awake);
    }
    // The last descent fits the shares to the set.
    for (int node = 0; node < pricers.problem().node_count() && partly_awake.empty(); ++node) {
      if (set.is_open(node)) {
        set.decide(node, Waking::asleep);
      }
    }
    set.descend(kDivingDescent, pricers, random, budget.part(1));
  } while (!partly_awake.empty() && !budget.spent());
}

std::shared_ptr<const Advice> advice_of(const Problem& problem, const RouteRelaxation& set) {
  Solution shares_only{set.shares(), std::vector<Route>(problem.users.size())};
  tidy(problem, shares_only);
  Advice advice{{std::move(shares_only.shares), std::vector<SlicePrices>(problem.slices.size())}};
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    for (int capacity = 0; capacity < problem.capacity_count(); ++capacity) {
      const double room = problem.room(slice, capacity, set.shares()[slice]);
      advice.prices.slices[slice].duals.push_back(
          room > 0 ? set.duals().rooms[slice][capacity] / room : 0);
    }
  }
  for (int node = 0; node < problem.node_count(); ++node) {
    advice.promising.push_back(set.duals().waking[node] == Waking::awake ? 1 : 0);
  }
  return std::make_shared<const Advice>(std::move(advice));
}

/// Fits as many users as it can into the set, and wakes other nodes only for those who are left.
Solution plan_for_set(Run& run, const RouteRelaxation& set, Random& random, const Budget& budget) {
  const std::shared_ptr<const Advice> advice = advice_of(run.problem(), set);
  const double usual = usual_effort(run.problem());
  Problem narrowed = with_computing_only_on(
      run.problem(), std::vector<bool>(advice->promising.begin(), advice->promising.end()));
  for (Capacity& capacity : narrowed.capacities) {
    capacity.fixed_cost = 0;
  }
  Run narrowed_run(run, narrowed, 1);
  Solution solution{advice->prices.shares, std::vector<Route>(narrowed.users.size())};
  for (Run* stage : {&narrowed_run, &run}) {
    place_rejected(stage->problem(), advice, WakingPrice::full, budget, solution);
    if (score_of(run.problem(), solution).accepted < run.score().accepted) {
      solution = Cooling(*stage, run.workers(), Random(random.bits()))
                     .run(std::move(solution), advice,
                          {.heat = kDivePlanHeat, .effort = kFittingPart * usual, .pressing = true},
                          budget.part(1));
    }
  }
  return Cooling(run, run.workers(), Random(random.bits()))
      .run(std::move(solution), advice, {kDivePlanHeat, kSettlingPart * usual}, budget.part(1));
}

}  // namespace

void dive_for_plans(Run& run, const RouteRelaxation& root, double effort, Random& random,
                    const Budget& budget) {
  const double plan_effort = (kFittingPart + kSettlingPart) * usual_effort(run.problem());
  Pricers pricers(run);
  for (int idle = 0; idle < kMostIdleDives && pricers.effort() < effort && !run.gap_closed();) {
    RouteRelaxation set = root;
    wake_a_set(set, pricers, random, budget);
    if (budget.spent()) {
      return;
    }
    // A plan that is cut short would waste the dive.
    Solution plan = plan_for_set(run, set, random, budget.whole());
    if (score_of(run.problem(), plan).accepted + kMostUsersMissing < run.score().accepted) {
      return;
    }
    const Score before = run.score();
    run.offer(std::move(plan));
    idle = run.score().gain_over(before) > kLeastGain ? 0 : idle + 1;
    effort -= plan_effort;
  }
}

}  // namespace jsrin
