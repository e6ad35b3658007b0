#pragma once

#include "indexed/solution.hpp"

namespace jsrin {

/// What still holds of a solution. Users whose route is too slow or too full are left rejected.
Solution salvage(const Problem& problem, const Solution& solution);

}  // namespace jsrin
