#pragma once

#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

namespace jsrin {

/// Where an assignment of some plan has work done. Its stages decide if they fit the user's chain.
/// `user` is its position in the instance, if it is there.
std::vector<Compute> work_done(const Instance& instance, std::optional<std::size_t> user,
                               const Assignment& assignment);

struct Loaded {
  std::vector<bool> links;      ///< [link]
  std::vector<bool> resources;  ///< [resource]
};

/// What a plan, perhaps of an earlier instance, loads of this one's links and resources. A user or
/// a way in that is gone is taken to have used what all of today's ways in at that node use.
Loaded loaded_by(const Instance& instance, const Plan& plan);

/// Compares a valid plan of the instance with an earlier one, of any instance. The lists are in the
/// instance's order.
Changes compare_plans(const Instance& instance, const Plan& earlier, const Plan& later);

}  // namespace jsrin
