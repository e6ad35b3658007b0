#pragma once

#include "experiment/row.hpp"
#include "experiment/timed_plan.hpp"

namespace jsrin::experiment {

/// Short and in UTF-8, whatever a method threw or printed.
std::string as_message(std::string_view text);

/// Every figure is the checker's, but for a bound and a function's own measures, which are the
/// method's word. The plan gets the checker's delays and its instance's version. Throws InputError
/// for a measure with a bad name.
Row score(const Spec& spec, std::size_t run, const Instance& instance, TimedPlan& result);

}  // namespace jsrin::experiment
