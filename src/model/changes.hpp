#pragma once

#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

namespace jsrin {

/// Where an assignment of some plan has work done. Its stages decide if they fit the user's chain.
/// `user` is its position in the instance, if it is there.
std::vector<Compute> work_done(const Instance& instance, std::optional<std::size_t> user,
                               const Assignment& assignment);

/// Compares a valid plan of the instance with an earlier one, of any instance. The lists are in the
/// instance's order.
Changes compare_plans(const Instance& instance, const Plan& earlier, const Plan& later);

}  // namespace jsrin
