#pragma once

#include <cstddef>

#include "run/run.hpp"
#include "solvers/formulations/listing.hpp"

// The MILP methods. Each starts from the run's best plan, goes on until the run is finished(), and
// leaves its plan and bound there.
namespace jsrin {

/// Does nothing if there are too many routes to list.
void solve_route_model(Run& run);
/// Throws InputError if there are too many paths to list.
void solve_paper_model(Run& run);

/// Whether the routes to list have at most this many nodes in all. Takes time in proportion to it.
bool route_model_fits(const Problem& problem, Watch watch = {},
                      std::size_t most_hops = kMostListedHops);

}  // namespace jsrin
