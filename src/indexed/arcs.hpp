#pragma once

#include "indexed/problem.hpp"

namespace jsrin {

/// Fills in `outgoing`, `incoming` and `hops_to_cloud` from the problem's instance.
void build_arcs(Problem& problem);

}  // namespace jsrin
