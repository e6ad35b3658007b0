#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "indexed/solution.hpp"

// What a route uses of the table of capacities. Whatever books, prices or constrains a route asks
// here.
namespace jsrin {

/// Calls use(capacity, amount) for what the stages [first, end) of a chain load on a node.
template <class Use>
void for_each_stage_use(const Problem& problem, const Chain& chain, int node, int first, int end,
                        Use&& use) {
  double work = 0;
  for (int stage = first; stage < end; ++stage) {
    work += chain.work(stage);
  }
  use(node, work);
  for (int kind = 0; kind < problem.kind_count(); ++kind) {
    double need = 0;
    for (int stage = first; stage < end; ++stage) {
      need += chain.needs(stage)[kind];
    }
    if (need > 0) {
      use(problem.supply_of(node, kind), need);
    }
  }
}

/// If a unit of each capacity costs price_of(capacity).
template <class Price>
double stage_cost(const Problem& problem, const Chain& chain, int node, int stage, Price price_of) {
  double cost = 0;
  for_each_stage_use(problem, chain, node, stage, stage + 1,
                     [&](int capacity, double amount) { cost += amount * price_of(capacity); });
  return cost;
}

/// If each capacity has room_of(capacity).
template <class Left>
bool stage_fits(const Problem& problem, const Chain& chain, int node, int stage, Left room_of) {
  bool fits = true;
  for_each_stage_use(problem, chain, node, stage, stage + 1, [&](int capacity, double amount) {
    fits = fits && within(amount, room_of(capacity));
  });
  return fits;
}

/// Calls use(capacity, amount) for each load of a chain's walk from a node. Each of its steps is a
/// link, or kNone for the next stage.
template <class Steps, class Use>
void for_each_chain_use(const Problem& problem, const Chain& chain, int node, const Steps& steps,
                        Use&& use) {
  int booked = 0;
  int leg = 0;
  for (const int link : steps) {
    if (link == kNone) {
      ++leg;
      continue;
    }
    if (booked < leg) {
      for_each_stage_use(problem, chain, node, std::exchange(booked, leg), leg, use);
    }
    problem.for_each_link_use(link, chain.rate(leg), use);
    node = problem.other_end(link, node);
  }
  if (booked < leg) {
    for_each_stage_use(problem, chain, node, booked, leg, use);
  }
}

/// The way in and the links of a chain's route as such steps.
class StepsOf {
 public:
  /// For a route that is not empty.
  explicit StepsOf(std::span<const Hop> route)
      : hops_(route.subspan(route.front().link == kNone ? 1 : 0)) {}

  struct Iterator {
    const Hop* hop;

    int operator*() const { return hop->link; }
    void operator++() { ++hop; }
    bool operator==(const Iterator&) const = default;
  };
  [[nodiscard]] Iterator begin() const { return {hops_.data()}; }
  [[nodiscard]] Iterator end() const { return {hops_.data() + hops_.size()}; }

 private:
  std::span<const Hop> hops_;
};

/// Calls use(capacity, amount) for each load that the route adds. A capacity may come several
/// times, for a chain or if it is a resource.
template <class Use>
void for_each_use(const Problem& problem, const Problem::User& user, std::span<const Hop> route,
                  Use&& use) {
  if (user.has_chain()) [[unlikely]] {
    if (!route.empty()) {
      for_each_chain_use(problem, problem.chain_of(user), user.node, StepsOf(route), use);
    }
    return;
  }
  for (const Hop& hop : route) {
    if (hop.work > 0) {
      use(hop.node, hop.work);
    }
    if (hop.link != kNone) {
      problem.for_each_link_use(hop.link, user.rate, use);
    }
  }
}

/// The same, with each capacity once. The list lasts until the thread's next call.
std::span<const CapacityUse> total_uses(const Problem& problem, const Problem::User& user,
                                        std::span<const Hop> route);

/// Whether test(capacity, amount) holds for all that the route loads.
template <class Test>
bool all_uses(const Problem& problem, const Problem::User& user, std::span<const Hop> route,
              Test test) {
  bool holds = true;
  const auto check = [&](int capacity, double amount) { holds = holds && test(capacity, amount); };
  if (user.has_chain() || problem.has_link_uses) {
    for (const auto& [capacity, amount] : total_uses(problem, user, route)) {
      check(capacity, amount);
    }
  } else {
    for_each_use(problem, user, route, check);
  }
  return holds;
}

/// Calls visit(hop, leg) for each hop after the first. A stage's hop ends the leg of its number.
template <class Visit>
void for_each_step(std::span<const Hop> route, Visit visit) {
  int leg = 0;
  for (std::size_t place = 1; place < route.size(); ++place) {
    visit(route[place], leg);
    leg += route[place].link == kNone ? 1 : 0;
  }
}

}  // namespace jsrin
