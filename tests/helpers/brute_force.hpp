#pragma once

#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

namespace jsrin::testing {

struct Optimum {
  double weight = 0;
  double energy = 0;
};

/// With these, an optimum's `energy` includes the costs of changes.
struct ChangeCosts {
  Plan earlier;
  double move = 0;
  double wake = 0;
};

/// Tries every route for every user and every number of awake servers, with an LP for the amounts
/// and shares. It shares no code with the solvers. For about 5 nodes and 4 users, with figures
/// near 1.
Optimum brute_force(const Instance& instance, const ChangeCosts& costs = {});

}  // namespace jsrin::testing
