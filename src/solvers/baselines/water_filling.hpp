#pragma once

#include <cstdint>
#include <functional>

#include "run/run.hpp"

namespace jsrin {

struct WaterFilling {
  Solution solution;
  std::int64_t limit = 0;  ///< of routes for one user
  int cut_short = 0;       ///< users whose search reached it
  bool stopped = false;    ///< the watch stopped it before the last user
};

/// The paper's WF-JSRIN (docs/methods.md). For each user it tries at most 10,000,000 / users
/// routes, kept between 1,000 and 1,000,000. Each search that reaches the limit in vain halves it
/// for the next user of that slice and node, down to a 32nd; each success doubles it again.
/// After each user, `go_on` is told how many have been tried, and the highest objective that the
/// plan can still reach.
WaterFilling water_filling(const Problem& problem, Watch watch,
                           const std::function<bool(int tried, double reachable)>& go_on = {});

/// Leaves its plan in the run, with notes on the limits that it met.
void solve_by_water_filling(Run& run);

}  // namespace jsrin
