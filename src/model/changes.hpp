#pragma once

#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

namespace jsrin {

/// Compares a valid plan of the instance with an earlier one, of any instance. The lists are in the
/// instance's order.
Changes compare_plans(const Instance& instance, const Plan& earlier, const Plan& later);

}  // namespace jsrin
