#pragma once

#include "run/run.hpp"

namespace jsrin {

enum class RouteLimit { noted, silent };

/// The paper's WF-JSRIN (docs/methods.md). For each user it tries at most 10,000,000 / users
/// routes, kept between 1,000 and 1,000,000. Each search that reaches the limit in vain halves it
/// for the next user of that slice and node, down to a 32nd; each success doubles it again. Out of
/// time, it returns the users placed so far.
Solution water_filling(Run& run, RouteLimit route_limit = RouteLimit::noted);

}  // namespace jsrin
