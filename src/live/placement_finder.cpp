#include "live/placement_finder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "indexed/chain_types.hpp"

namespace jsrin {
namespace {

/// A search enters each node by one walk. On a small network it may look at this many in all, which
/// is nearly every one that matters.
constexpr int kWalksOnSmallNetwork = 400;
/// A further walk to a node may be faster, or bring more room with it. That is worth its time
/// before a user wakes anything or is turned away.
constexpr int kWalksPerNodeOnSecondLook = 2;

/// A search by price seldom gets far enough for a user who fills more than so many typical nodes.
constexpr double kMostNodesByPrice = 2;
/// As many as `wf` gives each of 10,000 users.
constexpr std::int64_t kRoutesOfWaterFilling = 1000;

int node_of_median_size(const Problem& problem) {
  std::vector<int> nodes;
  for (int node = 0; node < problem.node_count(); ++node) {
    if (problem.capacities[node].size > 0) {
      nodes.push_back(node);
    }
  }
  std::ranges::stable_sort(nodes, {}, [&](int node) { return problem.capacities[node].size; });
  return nodes.empty() ? 0 : nodes[(nodes.size() - 1) / 2];
}

bool is_same_route(std::span<const Hop> one, std::span<const Hop> other) {
  return std::ranges::equal(one, other, [](const Hop& left, const Hop& right) {
    return left.node == right.node && left.link == right.link &&
           (left.work > 0) == (right.work > 0);
  });
}

/// The ways to rule a route out: by its busiest node, and by its way in. Plain traffic has its
/// first link in place of a node.
std::vector<Shunned> ways_around(const Problem& problem, const Problem::User& user,
                                 std::span<const Hop> route, const Shunned& shunned) {
  std::vector<Shunned> ways;
  CapacityUse busiest{kNone, 0};
  for (const CapacityUse& use : total_uses(problem, user, route)) {
    busiest = problem.is_computing(use.capacity) && use.amount > busiest.amount ? use : busiest;
  }
  if (busiest.capacity != kNone) {
    ways.emplace_back(shunned).nodes.push_back(busiest.capacity);
  } else if (route.size() > 1) {
    ways.emplace_back(shunned).links.push_back(route[1].link);
  }
  if (user.start_count > 1) {
    ways.emplace_back(shunned).links.push_back(route.front().link);
  }
  return ways;
}

}  // namespace

PlacementFinder::PlacementFinder(const Bookings& bookings)
    : bookings_(&bookings),
      routes_(bookings.problem()),
      chains_(bookings.problem()),
      filler_(bookings.problem(), bookings.awake(), {}),
      typical_node_(node_of_median_size(bookings.problem())),
      outlooks_(bookings.problem().slices.size()) {}

void PlacementFinder::set_tolls(Tolls tolls) {
  tolls_ = std::move(tolls);
  std::ranges::fill(outlooks_, Outlook());
}

std::span<const Hop> PlacementFinder::cheapest(const Problem::User& user) {
  const Charges charges{*bookings_, tolls_, user.slice};
  return find_first(charges, user) < kInfinity ? best_ : std::span<const Hop>();
}

std::vector<Route> PlacementFinder::several(const Problem::User& user, std::size_t count) {
  struct Found {
    double price;
    Route route;
    Shunned shunned;
  };
  const Charges charges{*bookings_, tolls_, user.slice};
  std::vector<Found> found;
  const auto look = [&](Shunned shunned) {
    const double price = find(charges, user, shunned);
    const auto is_known = [&](const Found& other) { return is_same_route(other.route, best_); };
    if (price < kInfinity && std::ranges::none_of(found, is_known)) {
      found.push_back({price, best_, std::move(shunned)});
    }
  };
  if (const double price = find_first(charges, user); price < kInfinity) {
    found.push_back({price, best_, {}});
  }
  for (std::size_t next = 0; next + 1 < count && next < found.size(); ++next) {
    for (Shunned& way :
         ways_around(charges.problem, user, found[next].route, found[next].shunned)) {
      look(std::move(way));
    }
    std::ranges::stable_sort(std::span(found).subspan(next + 1), {}, &Found::price);
  }
  // The first stays that of a search for one alone, unless another is really cheaper.
  if (!found.empty()) {
    found.front().price -= kRounding * std::abs(found.front().price);
  }
  std::ranges::stable_sort(found, {}, &Found::price);
  std::vector<Route> routes;
  for (Found& each : std::span(found).first(std::min(count, found.size()))) {
    routes.push_back(std::move(each.route));
  }
  return routes;
}

std::span<const Hop> PlacementFinder::water_filled(const Problem::User& user) {
  const Problem& problem = bookings_->problem();
  const Tolls none;
  const Charges charges{*bookings_, none, user.slice};
  if (!user.has_path) {
    return {};
  }
  if (user.has_chain()) {
    prepare(charges, user);
    filler_.search_for_chain(user, charges.room, chain_prices_, kRoutesOfWaterFilling);
  } else {
    const Horizon horizon(problem, charges.room, RateRange(problem, problem.user_at));
    filler_.search(user, charges.room, horizon, kRoutesOfWaterFilling);
  }
  return filler_.best();
}

double PlacementFinder::find_first(const Charges& charges, const Problem::User& user) {
  if (!prepare(charges, user)) {
    return kInfinity;
  }
  const double price = find(charges, user, {});
  const double typical_room = charges.problem.room(user.slice, typical_node_, charges.room.share());
  if (price < kInfinity || user.has_chain() || user.work <= kMostNodesByPrice * typical_room) {
    return price;
  }
  const std::span<const Hop> deep = water_filled(user);
  best_.assign(deep.begin(), deep.end());
  return deep.empty() ? kInfinity : charges.for_route(user, deep);
}

bool PlacementFinder::prepare(const Charges& charges, const Problem::User& user) {
  const Problem& problem = charges.problem;
  if (!user.has_path) {
    return false;
  }
  if (user.has_chain()) {
    find_type_costs(
        problem, problem.chain_types()[problem.type_of(user)],
        [&](int capacity) { return charges.per_unit(capacity); },
        [&](int capacity) { return charges.room.left(capacity); }, chain_prices_);
    return true;
  }
  outlooks_[user.slice].follow(charges, user);
  return outlooks_[user.slice].may_hold(user.work);
}

double PlacementFinder::find(const Charges& charges, const Problem::User& user,
                             const Shunned& shunned) {
  const int first_look = std::max(1, kWalksOnSmallNetwork / charges.problem.node_count());
  const int second_look = std::max(first_look, kWalksPerNodeOnSecondLook);
  if (user.has_chain()) {
    return search(charges, user, shunned, second_look, kInfinity);
  }
  const auto wakes = [&](const Hop& hop) {
    return hop.work > 0 && charges.for_waking(hop.node, hop.work) > 0;
  };
  double price = search(charges, user, shunned, first_look, kInfinity);
  if (second_look > first_look && (price == kInfinity || std::ranges::any_of(best_, wakes))) {
    price = search(charges, user, shunned, second_look, price);
  }
  // A search sees an activation as a price on work, and so may wake a node for a part of the work
  // that the others could have taken. Each such node is left out in turn.
  for (std::size_t place = 0; price < kInfinity && place < best_.size(); ++place) {
    if (const Hop hop = best_[place]; wakes(hop) && !within(user.work, hop.work)) {
      Shunned narrower = shunned;
      narrower.nodes.push_back(hop.node);
      price = search(charges, user, narrower, first_look, price);
    }
  }
  return price;
}

double PlacementFinder::search(const Charges& charges, const Problem::User& user,
                               const Shunned& shunned, int per_node, double ceiling) {
  const int nodes = charges.problem.node_count();
  const Route* route = nullptr;
  if (user.has_chain()) {
    const LiveChainMarket market{charges, chain_prices_, user, shunned};
    if (chains_.find(user, market, ceiling, {.labels = per_node * nodes, .must_fit = true}).found) {
      route = &chains_.route();
    }
  } else {
    Outlook& outlook = outlooks_[user.slice];
    const std::uint64_t before = routes_.walks();
    const LiveMarket market{charges, outlook, user, shunned};
    if (routes_.find(user, market, ceiling, {.walks = INT_MAX, .walks_per_node = per_node}).found) {
      route = &routes_.route();
    }
    outlook.count_walks(routes_.walks() - before);
  }
  if (route == nullptr || !bookings_->allows(user, *route)) {
    return ceiling;
  }
  const double price = charges.for_route(user, *route);
  if (price < ceiling) {
    best_ = *route;
  }
  return std::min(price, ceiling);
}

}  // namespace jsrin
