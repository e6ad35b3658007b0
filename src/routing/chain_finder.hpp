#pragma once

#include <array>
#include <climits>
#include <utility>
#include <vector>

#include "ledger/route_cost.hpp"
#include "model/limits.hpp"
#include "routing/chain_search.hpp"
#include "routing/route_finder.hpp"
#include "support/flatten.hpp"
#include "support/watch.hpp"

namespace jsrin {

/// Finds the cheapest route of a user with a chain, as RouteFinder does for the others. Each thread
/// needs its own.
class ChainFinder {
 public:
  struct Limits {
    /// The labels to take on each leg. One that no walk has got past gets more.
    int labels;
    /// The route must fit, rather than `floor` hold.
    bool must_fit;
    bool takes_first_room = false;  ///< see Trip
    /// A crossing costs at least this part of its energy.
    double energy_weight = 1;
  };

  /// Once `watch` stops, searches give up at once.
  explicit ChainFinder(const Problem& problem, Watch watch = {})
      : problem_(&problem), search_(problem), watch_(std::move(watch)) {}

  /// Costs include that of leaving an earlier route, which wins a tie. A market that bars steps
  /// also has `allows(route)` for that one.
  template <ChainMarket Prices>
  Cheapest find(const Problem::User& user, const Prices& market, double ceiling, Limits limits) {
    if (user.earlier == kNone) {
      return find_afresh(user, market, ceiling, limits);
    }
    const double staying = price_earlier_route(user, market);
    return weigh_against_staying(*problem_, staying, ceiling, [&](double limit) {
      const Cheapest other = find_afresh(user, market, limit, limits);
      if (!other.found) {
        std::swap(route_, earlier_);
      }
      return other;
    });
  }

  [[nodiscard]] const Route& route() const { return route_; }
  [[nodiscard]] bool stopped() const { return watch_.stopped(); }
  /// Measures of effort that do not depend on the machine.
  [[nodiscard]] std::uint64_t labels() const { return search_.labels_taken(); }
  [[nodiscard]] std::uint64_t arcs() const { return search_.arcs(); }

 private:
  /// Times the limit on labels.
  static constexpr std::int64_t kLabelsInHurry = 30;
  static constexpr std::int64_t kLabelsOnDeepestLeg = 3;
  /// About 40 MB.
  static constexpr std::size_t kMostLabelsHeld = 1 << 19;
  /// Of a watch.
  static constexpr int kStepsPerLabel = 8;

  template <ChainMarket Prices>
  Cheapest find_afresh(const Problem::User& user, const Prices& market, double ceiling,
                       Limits limits) {
    if (limits.must_fit) {
      const Cheapest quick = search(user, market, ceiling, limits, OwnLoads::checked);
      // The cheapest start may have taken the very room that the rest needs.
      return !quick.found && search_.was_in_own_way()
                 ? search(user, market, ceiling, limits, OwnLoads::strict)
                 : quick;
    }
    const Cheapest loose = search(user, market, ceiling, limits, OwnLoads::ignored);
    const auto fits_node = [&](int capacity, double amount) {
      return !(problem_->is_computing(capacity) || problem_->is_supply(capacity)) ||
             within(amount, market.room(capacity));
    };
    if (!loose.found || all_uses(*problem_, user, route_, fits_node)) {
      return loose;
    }
    Cheapest tight = search(user, market, ceiling, limits, OwnLoads::tracked);
    tight.floor = std::max(tight.floor, std::min(loose.floor, tight.cost));
    return tight;
  }

  template <ChainMarket Prices>
  Cheapest search(const Problem::User& user, const Prices& market, double ceiling, Limits limits,
                  OwnLoads own_loads) {
    const Chain& chain = problem_->chain_of(user);
    const ChainType& type = problem_->chain_types()[problem_->type_of(user)];
    Trip trip{&chain,
              &type,
              user.max_delay,
              limits.energy_weight * chain.rate(chain.length()),
              limits.energy_weight * user.work * type.homing_rate,
              own_loads,
              limits.takes_first_room};
    const Cheapest first = search(user, market, ceiling, limits, trip);
    if (search_.least_too_slow() >= first.cost) {
      return first;
    }
    trip.keeps_faster = true;
    const Cheapest second = search(user, market, first.cost, limits, trip);
    return {first.found || second.found, second.cost, second.floor};
  }

  /// Leaves route() as it is unless it finds one.
  template <ChainMarket Prices>
  JSRIN_FLATTEN Cheapest search(const Problem::User& user, const Prices& market, double ceiling,
                                Limits limits, const Trip& trip) {
    const Chain& chain = *trip.chain;
    search_.start(trip, market, problem_->starts_of(user), ceiling);
    std::array<std::int64_t, limits::kStages + 1> taken{};
    double least_left_out = ceiling;
    while (search_.least_cost() < kInfinity) {
      const double least = search_.least_cost();
      if (watch_.stops_after(kStepsPerLabel) || search_.size() > kMostLabelsHeld) {
        return {false, ceiling, std::min(least, least_left_out)};
      }
      const int position = search_.take();
      if (position == kNone) {
        continue;
      }
      const ChainSearch::Label& label = search_[position];
      if (search_.is_end(label)) {
        return take_route(user, position, least_left_out);
      }
      const bool is_deepest = label.leg == search_.deepest_leg();
      const std::int64_t most_labels = limits.labels * (is_deepest ? kLabelsOnDeepestLeg : 1);
      if (++taken[label.leg] <= most_labels) {
        search_.expand(position, market, ceiling);
        continue;
      }
      least_left_out = std::min(least_left_out, least);
      if (label.leg == chain.length()) {
        search_.expand(position, market, ceiling);
        const int end = search_.hurry(market, ceiling, kLabelsInHurry * limits.labels);
        return end == kNone ? Cheapest{false, ceiling, least_left_out}
                            : take_route(user, end, least_left_out);
      }
    }
    return {false, ceiling, least_left_out};
  }

  Cheapest take_route(const Problem::User& user, int end, double least_left_out) {
    steps_.clear();
    for (int position = end; position != kNone; position = search_[position].parent) {
      search_.for_each_own_step(search_[position], [&](int link) { steps_.push_back(link); });
    }
    std::ranges::reverse(steps_);
    follow_steps(*problem_, user, steps_, route_);
    return {true, search_[end].cost, std::min(search_[end].cost, least_left_out)};
  }

  /// Leaves it in `earlier_`.
  template <ChainMarket Prices>
  double price_earlier_route(const Problem::User& user, const Prices& market) {
    earlier_ = earlier_chain_route(*problem_, user);
    if constexpr (requires { market.allows(earlier_); }) {
      if (!market.allows(earlier_)) {
        return kInfinity;
      }
    }
    // What lies past a step that the user cannot take may be another thread's.
    double cost = 0;
    int previous = kNone;
    const auto pay = [&](const Hop& hop, int leg) {
      if (cost < kInfinity && hop.link == kNone) {
        cost += market.stage_price(hop.node, leg);
      } else if (cost < kInfinity) {
        cost += market.crossing_price({hop.node, hop.link}, leg);
        if constexpr (requires { market.crossing_fee(previous, hop.link); }) {
          cost += market.crossing_fee(std::exchange(previous, hop.link), hop.link);
        }
      }
    };
    if (user.has_access) {
      pay(earlier_.front(), 0);
    }
    for_each_step(earlier_, pay);
    const auto fits = [&](int capacity, double amount) {
      if constexpr (requires { market.waking_price(capacity, amount, amount); }) {
        cost += problem_->is_computing(capacity) ? market.waking_price(capacity, 0, amount) : 0;
      }
      return within(amount, market.room(capacity));
    };
    const bool is_valid = cost < kInfinity && all_uses(*problem_, user, earlier_, fits) &&
                          meets_budget(*problem_, user, earlier_);
    return is_valid ? cost : kInfinity;
  }

  const Problem* problem_;
  ChainSearch search_;
  Watch watch_;
  std::vector<int> steps_;
  Route route_;
  Route earlier_;
};

}  // namespace jsrin
