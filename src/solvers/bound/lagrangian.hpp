#pragma once

#include <cstdint>
#include <vector>

#include "run/run.hpp"
#include "solvers/bound/prices.hpp"

namespace jsrin {

/// What follows when capacity is for sale at given prices and each user acts alone.
struct Relaxation {
  /// No plan has a higher objective, whatever the prices. It covers every route, and knows each
  /// user's delay budget and that a link carries a user's whole rate.
  double bound = 0;
  std::vector<char> gains;         ///< [user]: some route may cost less than the user is worth
  std::vector<SlicePrices> loads;  ///< of the users' cheapest routes
  std::uint64_t walks = 0;         ///< the work that it took
};

/// Users that the run's time does not reach count at a cruder bound.
Relaxation relax(const Problem& problem, const Prices& prices, Run& run);

}  // namespace jsrin
