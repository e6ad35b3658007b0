#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "routing/chain_finder.hpp"
#include "routing/energy_market.hpp"
#include "routing/route_enumerator.hpp"

namespace jsrin {

/// Finds a user's cheapest route when each node on it takes all the work that it has room for.
class WaterFiller {
 public:
  /// `awake` must stay alive.
  WaterFiller(const Problem& problem, const AwakeSet& awake, Watch watch)
      : problem_(&problem),
        routes_(problem, watch),
        chains_(problem, std::move(watch)),
        awake_(&awake) {}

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

  /// The same for a user with a chain, whose `energies` are as for an EnergyMarket. Each stage runs
  /// on the first node of the walk that has room for it.
  bool search_for_chain(const Problem::User& user, const Room& room, const CostsToGo& energies,
                        std::int64_t limit) {
    best_.clear();
    const EnergyMarket market(
        *problem_, user, [&](int capacity) { return room.left(capacity); }, energies, awake_);
    const Cheapest cheapest = chains_.find(
        user, market, kInfinity,
        {.labels = static_cast<int>(limit), .must_fit = true, .takes_first_room = true});
    if (cheapest.found) {
      best_ = chains_.route();
    }
    return cheapest.floor >= cheapest.cost;
  }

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

  RouteEnumerator::Next visit(const Problem::User& user, const Room& room, const Horizon& horizon,
                              const RouteEnumerator::Step& step) {
    fills_.resize(step.depth + 1);
    Fill fill = fills_.back();
    const bool done = within(fill.work_left, room.left(step.node));
    const double work = done ? fill.work_left : room.left(step.node);
    fill.work_left -= work;
    fill.energy += work_energy(*problem_, step.node, work) +
                   (work > 0 ? awake_->cost_of_adding(step.node, work) : 0);
    fill.delay += work_delay(*problem_, step.node, work);
    routes_.walk().back().work = work;
    fills_.push_back(fill);

    const double energy = step.link_energy + awake_->cost_of_links(user, routes_.walk()) +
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
  const AwakeSet* awake_;
  std::vector<Fill> fills_;  ///< [i]: after the walk's first i nodes
  Route best_;
  double best_energy_ = kInfinity;
};

}  // namespace jsrin
