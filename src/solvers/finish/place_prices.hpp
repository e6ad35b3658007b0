#pragma once

#include "run/run.hpp"

namespace jsrin {

/// Solves the relaxation with what is awake in `solution` decided, and gives the plan its duals in
/// the instance's ids and units. A note tells if they are rough, or too rough to be given.
void add_prices(Run& run, const Solution& solution, Plan& plan);

}  // namespace jsrin
