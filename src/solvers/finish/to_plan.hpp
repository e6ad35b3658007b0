#pragma once

#include "jsrin/check.hpp"
#include "run/run.hpp"

namespace jsrin {

struct CheckedPlan {
  Plan plan;
  Verdict verdict;
};

/// The run's best solution in the instance's ids and units, with the checker's totals, the bound,
/// the statistics and the changes from an `earlier` plan, which may be null. It lists no rejections
/// yet. Throws InternalError if the plan or the bound is wrong.
CheckedPlan to_checked_plan(const Run& run, const Plan* earlier);

/// Lists them, each with its reason.
void add_rejections(Run& run, Plan& plan);

/// Both, against the start of the run's options.
Plan to_plan(Run& run);

}  // namespace jsrin
