#pragma once

#include <span>

#include "indexed/uses.hpp"

namespace jsrin {

/// Calls visit(hop) for each hop past the user's own node at which the user competes with others. A
/// chain hardly does on a leg with a small part of its rate, which may be most of its route.
template <class Visit>
void for_each_busy_hop(const Problem& problem, const Problem::User& user,
                       std::span<const Hop> route, Visit visit) {
  constexpr double kLeastBusyRatePart = 0.25;
  const double least_rate =
      user.has_chain() ? kLeastBusyRatePart * problem.chain_of(user).most_rate() : 0;
  if (user.has_access && !route.empty()) {
    visit(route.front());
  }
  for_each_step(route, [&](const Hop& hop, int leg) {
    if (!user.has_chain() || hop.link == kNone || problem.chain_of(user).rate(leg) >= least_rate) {
      visit(hop);
    }
  });
}

}  // namespace jsrin
