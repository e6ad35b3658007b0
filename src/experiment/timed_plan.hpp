#pragma once

#include <filesystem>

#include "experiment/spec.hpp"
#include "jsrin/sweep.hpp"

namespace jsrin::experiment {

struct TimedPlan {
  Plan plan;
  double seconds = 0;  ///< of the method alone: without writing its instance or reading its plan
  std::map<std::string, double> measures;  ///< a function's own
};

/// All that the caller gave.
struct Functions {
  const MethodFunctions& plain;
  const MeasuringFunctions& measuring;
};

/// Throws InputError if the method is a function that is not among `functions`.
void require_function(const MethodSpec& method, const Functions& functions);

/// Gets a method's plan, or throws with the cause. A command starts in `folder` if this machine
/// has it.
TimedPlan apply_method(const MethodSpec& method, const Instance& instance,
                       const SolveOptions& options, const SweepRun& run, const Functions& functions,
                       const std::filesystem::path& folder);

}  // namespace jsrin::experiment
