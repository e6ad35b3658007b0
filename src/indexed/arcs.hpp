#pragma once

#include "indexed/problem.hpp"

namespace jsrin {

/// Fills in the lists of arcs and `hops_to_cloud` from the problem's instance.
void build_arcs(Problem& problem);

/// [node]: the same number for nodes that links join, whatever their direction. For a problem whose
/// instance has chains.
std::vector<int> parts_of_network(const Problem& problem);

}  // namespace jsrin
