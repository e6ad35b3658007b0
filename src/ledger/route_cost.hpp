#pragma once

#include <algorithm>
#include <span>

#include "indexed/uses.hpp"

// What a route, or one step of it, costs its user. Activation is the Ledger's to count.
namespace jsrin {

inline double link_energy(const Problem& problem, const Problem::User& user, int link) {
  return user.rate * problem.link_unit_cost(link);
}

inline double link_delay(const Problem& problem, const Problem::User& user, int link) {
  return problem.links[link].delay_at(user.rate);
}

inline double work_energy(const Problem& problem, int node, double work) {
  return work * problem.capacities[node].unit_cost;
}

inline double work_delay(const Problem& problem, int node, double work) {
  return work * problem.nodes[node].delay;
}

inline double route_energy(const Problem& problem, const Problem::User& user,
                           std::span<const Hop> route) {
  double energy = 0;
  for_each_use(problem, user, route, [&](int capacity, double amount) {
    energy += amount * problem.capacities[capacity].unit_cost;
  });
  return energy;
}

/// For a user who has one.
inline bool runs_along_earlier_route(const Problem& problem, const Problem::User& user,
                                     std::span<const Hop> walk) {
  return std::ranges::equal(walk, problem.earlier_route(user), {}, &Hop::node, &Problem::Arc::head);
}

/// Whether the user has an earlier route, and this is not it.
inline bool is_move(const Problem& problem, const Problem::User& user, std::span<const Hop> route) {
  return user.earlier != kNone && !(runs_along_earlier_route(problem, user, route) &&
                                    (user.has_chain() || route.back().work > 0));
}

/// The energy, and the cost of a move.
inline double route_cost(const Problem& problem, const Problem::User& user,
                         std::span<const Hop> route) {
  return route_energy(problem, user, route) +
         (is_move(problem, user, route) ? problem.move_cost : 0);
}

/// See for_each_chain_use.
template <class Steps>
double walk_delay(const Problem& problem, const Chain& chain, int node, const Steps& steps) {
  double delay = 0;
  int leg = 0;
  for (const int link : steps) {
    if (link == kNone) {
      delay += work_delay(problem, node, chain.work(leg++));
    } else {
      delay += problem.links[link].delay_at(chain.rate(leg));
      node = problem.other_end(link, node);
    }
  }
  return delay;
}

inline double route_delay(const Problem& problem, const Problem::User& user,
                          std::span<const Hop> route) {
  double delay = 0;
  if (user.has_chain()) {
    return route.empty() ? 0
                         : walk_delay(problem, problem.chain_of(user), user.node, StepsOf(route));
  }
  for (const Hop& hop : route) {
    delay += work_delay(problem, hop.node, hop.work);
    delay += hop.link == kNone ? 0 : link_delay(problem, user, hop.link);
  }
  return delay;
}

inline bool meets_budget(const Problem& problem, const Problem::User& user,
                         std::span<const Hop> route) {
  return within(route_delay(problem, user, route), user.max_delay);
}

}  // namespace jsrin
