#pragma once

#include <string_view>

#include "jsrin/check.hpp"
#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

namespace jsrin::report {

/// Throws InputError if the plan names a slice, user or node that the instance lacks.
void require_known_ids(const Instance& instance, const Plan& plan, std::string_view name);

/// Throws InputError if the plan states totals, but the checker cannot count most of its users, as
/// when their demand has changed since. Its page would show a network that is nearly idle.
void require_same_demand(const Plan& plan, const Verdict& verdict, std::string_view name);

}  // namespace jsrin::report
