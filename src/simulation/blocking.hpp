#pragma once

#include <span>

#include "jsrin/simulate.hpp"

namespace jsrin {

void add_requests(Requests& sum, const Requests& more);

/// From stretches of time that are long enough to be nearly independent. The interval is that of
/// batch means, widened to Wilson's for independent arrivals, which still holds where few or none
/// are blocked.
Blocking estimate_blocking(std::span<const Requests> batches);

}  // namespace jsrin
