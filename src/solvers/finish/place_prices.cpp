#include "solvers/finish/place_prices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "ledger/awake_set.hpp"
#include "solvers/bound/auction.hpp"
#include "solvers/bound/bound.hpp"
#include "solvers/search/usual_effort.hpp"

namespace jsrin {
namespace {

// As parts of what is at stake: the energy, and what all room is worth at the prices.
/// Prices settle later than the bound does, so they need far less slack than a search.
constexpr double kSlackOfPrices = 1e-6;
constexpr double kSlackOfRoughPrices = 1e-3;
constexpr double kSlackOfUselessPrices = 0.1;
/// The slack also passes through 0 while the prices swing.
constexpr int kCalmRounds = 3;
/// Of one descent.
constexpr int kFewestLateSteps = 200;
constexpr int kMostLateSteps = 5000;
/// The relaxation gets this many times a search's usual effort, and at least about half a second.
constexpr double kEffortForPrices = 4;
constexpr double kLeastEffortForPrices = 5e8;
/// Of the mean energy of a unit of work. A lower dual is what the method has left of a 0.
constexpr double kFaintDual = 1e-6;

/// What the relaxation gains by one more unit of a capacity's size.
double worth_of_size(const WakingLp& lp, int capacity) {
  const Problem& problem = *lp.problem;
  const Capacity& row = problem.capacities[capacity];
  const double of_servers = row.has_servers() ? lp.further_at(capacity).dual : 0;
  std::vector<SliceBid> bids;
  double of_shares = 0;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    const double own = std::max(0.0, lp.prices.slices[slice].on(capacity) - of_servers);
    bids.push_back({slice, own, kInfinity});
    of_shares += own * lp.prices.shares[slice];
  }
  return (row.is_pooled() ? sell_pool(problem.pool_of(capacity), bids).income : of_shares) +
         (row.has_servers() ? of_servers * lp.servers(capacity) / row.servers : 0);
}

/// The rows that are open to load, and have some slice's dual above 0.
std::vector<int> priced_rows(const WakingLp& lp) {
  const double faint = kFaintDual * typical_price(lp);
  std::vector<int> rows;
  for (int capacity = 0; capacity < lp.problem->capacity_count(); ++capacity) {
    const bool sleeps =
        capacity < lp.problem->wakeable_count && lp.waking[capacity] == Waking::asleep;
    const auto pays = [&](const SlicePrices& prices) { return prices.on(capacity) > faint; };
    if (!sleeps && std::ranges::any_of(lp.prices.slices, pays)) {
      rows.push_back(capacity);
    }
  }
  return rows;
}

/// How far the present prices are from optimal, as a part of what is at stake.
double roughness(const Relaxation& relaxation) {
  const WakingLp& lp = relaxation.lp();
  double stake = std::max(relaxation.energy(), lp.problem->least_energy_step);
  for (const int capacity : priced_rows(lp)) {
    const double size = lp.problem->capacities[capacity].size;
    stake += size < kLimitless ? size * worth_of_size(lp, capacity) : 0;
  }
  return std::max(relaxation.slack(),
                  std::abs(relaxation.last_bound().value - relaxation.estimate())) /
         stake;
}

/// Nothing for a row that is no node, link or resource.
std::optional<PlacePrice> place_of(const Problem& problem, int capacity) {
  const InstanceData& data = problem.instance.data();
  if (problem.is_computing(capacity)) {
    return PlacePrice{.node = data.nodes[capacity].id};
  }
  if (const int resource = problem.given_resource(capacity); resource != kNone) {
    return PlacePrice{.resource = data.resources[resource].id};
  }
  if (!problem.is_bandwidth(capacity)) {
    return std::nullopt;
  }
  const int link = capacity - problem.first_bandwidth;
  const Link& given = data.links[problem.given_link(link)];
  return problem.given_link(link) == link ? PlacePrice{.from = given.from, .to = given.to}
                                          : PlacePrice{.from = given.to, .to = given.from};
}

std::vector<PlacePrice> list_prices(const WakingLp& lp) {
  const Problem& problem = *lp.problem;
  const double faint = kFaintDual * typical_price(lp);
  std::vector<PlacePrice> places;
  for (const int capacity : priced_rows(lp)) {
    if (std::optional<PlacePrice> place = place_of(problem, capacity)) {
      const double unit = problem.scale.energy / problem.unit_of(capacity);
      place->price = unit * worth_of_size(lp, capacity);
      for (int slice = 0; slice < problem.slice_count(); ++slice) {
        if (const double dual = lp.prices.slices[slice].on(capacity); dual > faint) {
          place->slices[problem.instance.data().slices[slice].id] = unit * dual;
        }
      }
      places.push_back(std::move(*place));
    }
  }
  return places;
}

void settle_prices(Relaxation& relaxation, Run& run) {
  const Budget budget(run, 1);
  const double effort =
      std::max(kEffortForPrices * usual_effort(run.problem()), kLeastEffortForPrices);
  int calm_rounds = 0;
  const auto goes_on = [&] {
    calm_rounds = roughness(relaxation) <= kSlackOfPrices ? calm_rounds + 1 : 0;
    return calm_rounds < kCalmRounds;
  };
  converge(relaxation, {0, effort}, run.workers(), budget, goes_on);
  // Its short descents can circle the optimum for ever, and longer ones close in on it.
  for (int steps = kFewestLateSteps;
       calm_rounds < kCalmRounds && relaxation.effort() < effort && !budget.spent();
       steps = std::min(steps + steps / 4, kMostLateSteps)) {
    relaxation.descend(1, steps, run.workers(), budget);
    relaxation.price(run.workers(), budget);
    goes_on();
  }
}

}  // namespace

void add_prices(Run& run, const Solution& solution, Plan& plan) {
  const Problem& problem = run.problem();
  const std::vector<char> counted = users_who_may_gain(problem, solution, Budget(run, 1));
  if (std::ranges::count(counted, 1) == 0) {
    plan.prices.emplace();
    return;
  }
  Relaxation relaxation(problem, counted, solution);
  const AwakeSet awake(problem, solution);
  for (int capacity = 0; capacity < problem.wakeable_count; ++capacity) {
    relaxation.limit_servers(capacity, awake.servers(capacity), awake.servers(capacity));
  }
  settle_prices(relaxation, run);
  const double rough = roughness(relaxation);
  if (!(rough <= kSlackOfUselessPrices)) {
    plan.notes.emplace_back("there are no prices, since their relaxation was left far from solved");
    return;
  }
  plan.prices = list_prices(relaxation.lp());
  if (rough > kSlackOfRoughPrices) {
    plan.notes.push_back(fmt::format(
        "the prices are rough: their relaxation was solved only to {:.1f}%", 100 * rough));
  }
}

}  // namespace jsrin
