#pragma once

#include <vector>

#include "indexed/solution.hpp"

namespace jsrin {

/// Some users of one group who compete in one part of the network. If they alone cannot all be
/// admitted, neither can everyone; and they are few enough for a proof.
using Crowd = std::vector<int>;

/// The crowds around a few of the users whom the solution rejects, the smallest first.
std::vector<Crowd> find_crowds(const Problem& problem, Solution solution);

}  // namespace jsrin
