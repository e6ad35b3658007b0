#pragma once

#include <functional>

#include "run/run.hpp"

// How a search makes sure that it is no worse than `wf`, if that can finish in the run's time.
namespace jsrin {

/// Gives the run the plan of `wf`, if that is a gain.
void offer_water_filling(Run& run);

/// The same beside a job that may take all the time. With one thread, `wf` therefore goes first.
void offer_water_filling_beside(Run& run, const std::function<void()>& job);

}  // namespace jsrin
