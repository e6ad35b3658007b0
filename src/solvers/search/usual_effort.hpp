#pragma once

#include <algorithm>
#include <cmath>

#include "indexed/problem.hpp"

namespace jsrin {

/// The effort of one cooling that suits the problem's size, and the unit of all methods' effort. It
/// must grow faster than the users at first, and much slower later.
inline double usual_effort(const Problem& problem) {
  constexpr double kLeastEffort = 1e6;
  constexpr double kEffortPerSquaredUser = 2e4;
  constexpr double kEffortPerCubeRootOfUsers = 1e8;
  const double users = problem.user_count();
  return std::min(kLeastEffort + kEffortPerSquaredUser * users * users,
                  kEffortPerCubeRootOfUsers * std::cbrt(users));
}

}  // namespace jsrin
