#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "helpers/small_instances.hpp"
#include "jsrin/solve.hpp"

namespace jsrin::testing {

/// Small enough for brute force.
inline constexpr Size kTiny{.nodes = 5, .users = 4, .slices = 2};
/// And for brute force on many variants of one instance.
inline constexpr Size kTinier{.nodes = 4, .users = 3, .slices = 2};

inline Plan solve_with(const Instance& instance, Method method) {
  return solve(instance, {.method = method});
}

inline double objective_of(const Plan& plan) {
  return plan.totals.value().objective;
}

inline double energy_of(const Plan& plan) {
  return plan.totals.value().energy.total;
}

/// How far two proven optima may differ: the solvers' own gap, and rounding under a large alpha.
inline double tolerance_of(const Plan& plan) {
  return 1e-5 * energy_of(plan) + 1e-13 * objective_of(plan);
}

/// Calls test(instance) for `seeds` instances of every kind. The environment variable JSRIN_SEEDS
/// multiplies their number for a longer run.
template <class Test>
void for_each_small_instance(int seeds, Size size, Test test) {
  const char* factor = std::getenv("JSRIN_SEEDS");
  const int count = seeds * (factor == nullptr ? 1 : std::stoi(factor));
  for (const std::string_view kind : kKinds) {
    for (int seed = 1; seed <= count; ++seed) {
      SCOPED_TRACE(std::string(kind) + ", seed " + std::to_string(seed));
      test(small_instance(kind, seed, size));
    }
  }
}

}  // namespace jsrin::testing
