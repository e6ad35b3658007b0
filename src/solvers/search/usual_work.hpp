#pragma once

#include <algorithm>
#include <cmath>

#include "indexed/problem.hpp"

namespace jsrin {

/// The work of one cooling that suits the problem's size, and the unit of all methods' effort. It
/// must grow faster than the users at first, and much slower later.
inline double usual_work(const Problem& problem) {
  constexpr double kLeastWork = 1e6;
  constexpr double kWorkPerSquaredUser = 2e4;
  constexpr double kWorkPerCubeRootOfUsers = 1e8;
  const double users = problem.user_count();
  return std::min(kLeastWork + kWorkPerSquaredUser * users * users,
                  kWorkPerCubeRootOfUsers * std::cbrt(users));
}

}  // namespace jsrin
