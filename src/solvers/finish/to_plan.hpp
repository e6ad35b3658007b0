#pragma once

#include "jsrin/plan.hpp"
#include "run/run.hpp"

namespace jsrin {

/// The run's best solution in the instance's ids and units, with the checker's totals, the bound
/// and the reasons for rejections. Throws InternalError if the plan or the bound is wrong.
Plan to_plan(const Run& run);

}  // namespace jsrin
