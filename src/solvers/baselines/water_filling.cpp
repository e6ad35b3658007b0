#include "solvers/baselines/water_filling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

#include "routing/route_enumerator.hpp"

namespace jsrin {
namespace {

/// Finds a user's cheapest route when each node on it takes all the work that it has room for.
class WaterFiller {
 public:
  explicit WaterFiller(const Problem& problem)
      : problem_(&problem), routes_(problem), awake_(problem.nodes.size()) {}

  /// Leaves the route, if there is one, in best(). Returns false if it stopped at the limit.
  bool search(const Problem::User& user, const Room& room, const Horizon& horizon,
              std::int64_t limit) {
    best_.clear();
    best_energy_ = kInfinity;
    fills_.assign(1, {user.work, 0, 0});
    return routes_.run(user, room, horizon, limit, [&](const RouteEnumerator::Step& step) {
      return visit(user, room, horizon, step);
    });
  }

  void wake_best() {
    for (const Hop& hop : best_) {
      awake_[hop.node] = awake_[hop.node] || hop.work > 0;
    }
  }

  [[nodiscard]] const Route& best() const { return best_; }
  [[nodiscard]] std::int64_t steps() const { return routes_.steps(); }

 private:
  /// Energies that differ by less than this part are a tie.
  static constexpr double kTie = 1e-12;

  /// What the nodes of a walk leave undone, and what they spend.
  struct Fill {
    double work_left;
    double energy;
    double delay;
  };

  RouteEnumerator::Next visit(const Problem::User& user, const Room& room, const Horizon& horizon,
                              const RouteEnumerator::Step& step) {
    const Problem::Node& node = problem_->nodes[step.node];
    fills_.resize(step.depth + 1);
    Fill fill = fills_.back();
    const bool done = within(fill.work_left, room.nodes[step.node]);
    const double work = done ? fill.work_left : room.nodes[step.node];
    fill.work_left -= work;
    fill.energy += work * node.energy + (work > 0 && !awake_[step.node] ? node.activation : 0);
    fill.delay += work * node.delay;
    routes_.walk().back().work = work;
    fills_.push_back(fill);

    const double energy = step.link_energy + fill.energy + user.rate * horizon.energy[step.node] +
                          fill.work_left * horizon.least_node_energy;
    const double delay = step.link_delay + fill.delay + user.rate * horizon.delay[step.node] +
                         fill.work_left * horizon.least_node_delay;
    if (!within(delay, user.max_delay) || energy > best_energy_ * (1 + kTie)) {
      return RouteEnumerator::Next::turn_back;
    }
    const bool cheaper = energy < best_energy_ * (1 - kTie);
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
  std::vector<bool> awake_;
  std::vector<Fill> fills_;  ///< [i]: after the walk's first i nodes
  Route best_;
  double best_energy_ = kInfinity;
};

}  // namespace

Solution water_filling(Run& run, RouteLimit route_limit) {
  const Problem& problem = run.problem();
  const std::int64_t limit =
      std::clamp(10'000'000 / std::max(1, problem.user_count()), 1'000, 1'000'000);
  constexpr std::int64_t kStepsBetweenPolls = 4096;
  // A new horizon costs about a fifth as much as this many steps.
  const std::int64_t horizon_life = std::int64_t{6} * (problem.node_count() + problem.link_count());
  std::int64_t polled_at = 0;
  Solution solution = empty_solution(problem);
  WaterFiller filler(problem);
  int cut_short = 0;
  bool stopped = run.out_of_time();
  for (int slice = 0; slice < problem.slice_count() && !stopped; ++slice) {
    const std::vector<int>& users = problem.slices[slice].users;
    const RateRange rates(problem, users);
    Room room(problem, solution.shares[slice]);
    Horizon horizon(problem, room, rates);
    // Under overload, crumbs of room lure search after search from a node through countless routes.
    std::vector<std::int64_t> allowances(problem.nodes.size(), limit);
    std::int64_t renewed_at = filler.steps();
    for (std::size_t next = 0; next < users.size() && !stopped; ++next) {
      const Problem::User& user = problem.users[users[next]];
      std::int64_t& allowance = allowances[user.node];
      const bool complete = filler.search(user, room, horizon, allowance);
      cut_short += complete ? 0 : 1;
      if (!filler.best().empty()) {
        allowance = std::min(limit, 2 * allowance);
      } else if (!complete) {
        allowance = std::max(limit / 32, allowance / 2);
      }
      filler.wake_best();
      room.book(user, filler.best());
      solution.routes[users[next]] = filler.best();
      if (filler.steps() > renewed_at + horizon_life) {
        horizon = Horizon(problem, room, rates);
        renewed_at = filler.steps();
      }
      if (filler.steps() > polled_at + kStepsBetweenPolls) {
        polled_at = filler.steps();
        stopped = run.out_of_time();
      }
    }
  }
  if (route_limit == RouteLimit::noted && cut_short > 0) {
    run.note(fmt::format("wf stopped at its limit of up to {} routes for {} of {} users", limit,
                         cut_short, problem.user_count()));
  }
  if (route_limit == RouteLimit::noted && stopped) {
    run.note("wf was stopped before it had tried every user");
  }
  return solution;
}

}  // namespace jsrin
