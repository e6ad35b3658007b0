#pragma once

#include "indexed/solution.hpp"
#include "jsrin/plan.hpp"

namespace jsrin {

/// What still holds of an earlier plan. Users who are new, or whose route is gone, too slow or too
/// full, are left rejected.
Solution salvage(const Problem& problem, const Plan& earlier);

/// The users that are admitted in both plans, on different routes.
std::size_t count_moved(const Instance& instance, const Plan& earlier, const Plan& later);

}  // namespace jsrin
