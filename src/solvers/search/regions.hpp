#pragma once

#include <vector>

#include "indexed/problem.hpp"
#include "support/random.hpp"

namespace jsrin {

/// Cuts the network at random into `count` compact regions with about equally many users. Returns
/// each node's region.
std::vector<int> draw_regions(const Problem& problem, int count, Random& random);

}  // namespace jsrin
