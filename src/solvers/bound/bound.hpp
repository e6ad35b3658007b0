#pragma once

#include "solvers/bound/relaxation.hpp"

namespace jsrin {

/// The bound if capacity had no limit and waking were free. It takes one pass over the network.
double bound_without_prices(const Problem& problem);

/// [user]: whether it may gain anything, even alone on the network. A bound need count no others.
/// Those whom `solution` admits do.
std::vector<char> users_who_may_gain(const Problem& problem, const Solution& solution,
                                     const Budget& budget);

/// When a relaxation is solved well enough.
struct Precision {
  double slack;  ///< see Relaxation::slack; as a part of the energy
  double most_effort;
};

/// Alternates descents and pricings. Calls `go_on` after each pricing, and stops if it says so.
void converge(Relaxation& relaxation, Precision precision, const Workers& workers,
              const Budget& budget, const std::function<bool()>& go_on = {});

/// Adds cutsets and converges again, in rounds, while that lowers the bound. Calls `go_on`
/// likewise.
void tighten(Relaxation& relaxation, Precision precision, const Workers& workers,
             const Budget& budget, const std::function<bool()>& go_on = {});

}  // namespace jsrin
