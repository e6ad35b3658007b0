#pragma once

#include <functional>
#include <span>

#include "run/run.hpp"

namespace jsrin {

/// Gives the run `kept` with new routes for `users`, whom it rejects. The shares and all other
/// routes stay. So each group's users make a small problem of their own, in what the others leave
/// of the network, and `place` is called on a run of each.
void place_in_leftover(Run& run, Solution kept, std::span<const int> users,
                       const std::function<void(Run&)>& place);

/// Admits what it can of the run's users, with effort in proportion to their number.
void place_quickly(Run& run);

}  // namespace jsrin
