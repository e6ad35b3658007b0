#pragma once

#include <span>

#include "indexed/solution.hpp"

// What a route uses of the table of capacities. Whatever books, prices or constrains a route asks
// here.
namespace jsrin {

/// Calls use(capacity, amount) for each load that the hop adds, for a user of this rate.
template <class Use>
void for_each_use(const Problem& problem, double rate, const Hop& hop, Use&& use) {
  if (hop.work > 0) {
    use(hop.node, hop.work);
  }
  if (hop.link != kNone) {
    problem.for_each_link_use(hop.link, rate, use);
  }
}

template <class Use>
void for_each_use(const Problem& problem, const Problem::User& user, std::span<const Hop> route,
                  Use&& use) {
  for (const Hop& hop : route) {
    for_each_use(problem, user.rate, hop, use);
  }
}

/// Whether test(capacity, amount) holds for each of the route's uses.
template <class Test>
bool all_uses(const Problem& problem, const Problem::User& user, std::span<const Hop> route,
              Test test) {
  bool holds = true;
  for_each_use(problem, user, route,
               [&](int capacity, double amount) { holds = holds && test(capacity, amount); });
  return holds;
}

}  // namespace jsrin
