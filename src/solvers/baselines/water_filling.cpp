#include "solvers/baselines/water_filling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "indexed/chain_types.hpp"
#include "routing/chain_finder.hpp"
#include "routing/energy_market.hpp"
#include "routing/route_enumerator.hpp"

namespace jsrin {
namespace {

constexpr int kRoutesForAllUsers = 10'000'000;
constexpr int kFewestRoutesPerUser = 1'000;
constexpr int kMostRoutesPerUser = 1'000'000;
constexpr int kMostNarrowing = 32;
/// For each node and link. A new horizon costs about a fifth as much as this many steps.
constexpr std::int64_t kStepsPerHorizonPart = 6;

/// Finds a user's cheapest route when each node on it takes all the work that it has room for.
class WaterFiller {
 public:
  WaterFiller(const Problem& problem, Watch watch)
      : problem_(&problem),
        routes_(problem, watch),
        chains_(problem, std::move(watch)),
        chain_energies_(least_chain_energies(problem)),
        awake_(problem) {}

  /// Leaves the route, if there is one, in best(). Returns false if it stopped at the limit.
  bool search(const Problem::User& user, const Room& room, const Horizon& horizon,
              std::int64_t limit) {
    best_.clear();
    if (user.has_chain()) {
      return search_for_chain(user, room, limit);
    }
    best_energy_ = kInfinity;
    fills_.assign(1, {user.work, 0, 0});
    return routes_.run(user, room, horizon, limit, [&](const RouteEnumerator::Step& step) {
      return visit(user, room, horizon, step);
    });
  }

  /// Returns the activation that this adds.
  double wake_best(const Problem::User& user) { return awake_.add(user, best_); }

  [[nodiscard]] bool stopped() const { return routes_.stopped() || chains_.stopped(); }
  [[nodiscard]] const Route& best() const { return best_; }
  [[nodiscard]] std::int64_t steps() const { return routes_.steps(); }

 private:
  /// What the nodes of a walk leave undone, and what they spend.
  struct Fill {
    double work_left;
    double energy;
    double delay;
  };

  /// Each stage runs on the first node of the walk that has room for it.
  bool search_for_chain(const Problem::User& user, const Room& room, std::int64_t limit) {
    const EnergyMarket market(
        *problem_, user, [&](int capacity) { return room.left(capacity); },
        chain_energies_[problem_->type_of(user)], &awake_);
    const Cheapest cheapest = chains_.find(
        user, market, kInfinity,
        {.labels = static_cast<int>(limit), .must_fit = true, .takes_first_room = true});
    if (cheapest.found) {
      best_ = chains_.route();
    }
    return cheapest.floor >= cheapest.cost;
  }

  RouteEnumerator::Next visit(const Problem::User& user, const Room& room, const Horizon& horizon,
                              const RouteEnumerator::Step& step) {
    fills_.resize(step.depth + 1);
    Fill fill = fills_.back();
    const bool done = within(fill.work_left, room.left(step.node));
    const double work = done ? fill.work_left : room.left(step.node);
    fill.work_left -= work;
    fill.energy += work_energy(*problem_, step.node, work) +
                   (work > 0 ? awake_.cost_of_adding(step.node, work) : 0);
    fill.delay += work_delay(*problem_, step.node, work);
    routes_.walk().back().work = work;
    fills_.push_back(fill);

    const double energy = step.link_energy + awake_.cost_of_links(user, routes_.walk()) +
                          fill.energy + user.rate * horizon.energy[step.node] +
                          fill.work_left * horizon.least_node_energy;
    const double delay = step.link_delay + fill.delay + user.rate * horizon.delay[step.node] +
                         fill.work_left * horizon.least_node_delay;
    if (!within(delay, user.max_delay) || energy > best_energy_ * (1 + kSumNoise)) {
      return RouteEnumerator::Next::turn_back;
    }
    const bool cheaper = energy < best_energy_ * (1 - kSumNoise);
    if (!done) {
      return cheaper || routes_.walk().size() < best_.size() ? RouteEnumerator::Next::extend
                                                             : RouteEnumerator::Next::turn_back;
    }
    if ((cheaper || wins_tie(routes_.walk())) && routes_.is_route(user)) {
      best_.assign(routes_.walk().begin(), routes_.walk().end());
      best_energy_ = energy;
    }
    return RouteEnumerator::Next::turn_back;
  }

  [[nodiscard]] bool wins_tie(std::span<const Hop> walk) const {
    if (walk.size() != best_.size()) {
      return walk.size() < best_.size();
    }
    const std::vector<Node>& nodes = problem_->instance.data().nodes;
    return std::lexicographical_compare(walk.begin(), walk.end(), best_.begin(), best_.end(),
                                        [&](const Hop& left, const Hop& right) {
                                          return nodes[left.node].id < nodes[right.node].id;
                                        });
  }

  const Problem* problem_;
  RouteEnumerator routes_;
  ChainFinder chains_;
  std::vector<CostsToGo> chain_energies_;
  AwakeSet awake_;
  std::vector<Fill> fills_;  ///< [i]: after the walk's first i nodes
  Route best_;
  double best_energy_ = kInfinity;
};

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
  WaterFiller filler(problem, watch);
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
      const bool complete = filler.search(user, room, horizon, allowance);
      result.cut_short += complete || filler.stopped() ? 0 : 1;
      if (!filler.best().empty()) {
        allowance = std::min(limit, 2 * allowance);
      } else if (!complete) {
        allowance = std::max(limit / kMostNarrowing, allowance / 2);
      }
      reachable -= filler.best().empty()
                       ? user.worth
                       : route_energy(problem, user, filler.best()) + filler.wake_best(user);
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
