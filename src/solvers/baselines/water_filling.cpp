#include "solvers/baselines/water_filling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "indexed/chain_types.hpp"
#include "solvers/baselines/water_filler.hpp"

namespace jsrin {
namespace {

constexpr int kRoutesForAllUsers = 10'000'000;
constexpr int kFewestRoutesPerUser = 1'000;
constexpr int kMostRoutesPerUser = 1'000'000;
constexpr int kMostNarrowing = 32;
/// For each node and link. A new horizon costs about a fifth as much as this many steps.
constexpr std::int64_t kStepsPerHorizonPart = 6;

}  // namespace

WaterFilling water_filling(const Problem& problem, Watch watch,
                           const std::function<bool(int, double)>& go_on) {
  WaterFilling result{empty_solution(problem)};
  int tried = 0;
  double reachable = 0;
  for (const Problem::User& user : problem.users) {
    reachable += user.has_path ? user.worth : 0;
  }
  result.limit = std::clamp(kRoutesForAllUsers / std::max(1, problem.user_count()),
                            kFewestRoutesPerUser, kMostRoutesPerUser);
  const std::int64_t limit = result.limit;
  const std::int64_t horizon_life =
      kStepsPerHorizonPart * (problem.node_count() + problem.link_count());
  const std::vector<CostsToGo> chain_energies = least_chain_energies(problem);
  AwakeSet awake(problem);
  WaterFiller filler(problem, awake, watch);
  PoolLoads pools = no_pool_loads(problem);
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    const std::vector<int>& users = problem.slices[slice].users;
    const RateRange rates(problem, users);
    Room room(problem, slice, result.solution.shares[slice], &pools);
    Horizon horizon(problem, room, rates);
    // Under overload, crumbs of room lure search after search from a node through countless routes.
    std::vector<std::int64_t> allowances(problem.nodes.size(), limit);
    std::int64_t renewed_at = filler.steps();
    result.stopped = watch.stops_now();
    for (const int position : users) {
      if (result.stopped) {
        return result;
      }
      const Problem::User& user = problem.users[position];
      std::int64_t& allowance = allowances[user.node];
      const bool complete = user.has_chain()
                                ? filler.search_for_chain(
                                      user, room, chain_energies[problem.type_of(user)], allowance)
                                : filler.search(user, room, horizon, allowance);
      result.cut_short += complete || filler.stopped() ? 0 : 1;
      if (!filler.best().empty()) {
        allowance = std::min(limit, 2 * allowance);
      } else if (!complete) {
        allowance = std::max(limit / kMostNarrowing, allowance / 2);
      }
      reachable -= filler.best().empty() ? user.worth
                                         : route_energy(problem, user, filler.best()) +
                                               awake.add(user, filler.best());
      room.book(user, filler.best());
      result.solution.routes[position] = filler.best();
      if (filler.steps() > renewed_at + horizon_life) {
        horizon = Horizon(problem, room, rates);
        renewed_at = filler.steps();
      }
      result.stopped = filler.stopped() || (go_on && !go_on(++tried, reachable));
    }
    if (result.stopped) {
      break;
    }
  }
  return result;
}

void solve_by_water_filling(Run& run) {
  WaterFilling result = water_filling(run.problem(), run.watch());
  if (result.cut_short > 0) {
    run.note(fmt::format("wf stopped at its limit of up to {} routes for {} of {} users",
                         result.limit, result.cut_short, run.problem().user_count()));
  }
  if (result.stopped) {
    run.note("wf was stopped before it had tried every user");
  }
  tidy(run.problem(), result.solution);
  run.impose(std::move(result.solution));
}

}  // namespace jsrin
