#pragma once

#include <functional>
#include <span>

#include "indexed/problem.hpp"

// Problems that are made from another.
namespace jsrin {

/// Multiplies the rates and the work of the users who grow.
void scale_demand(Problem& problem, double factor,
                  const std::function<bool(const Problem::User&)>& grows);

/// The same network, in which each user is worth `worth_of` it and energy counts so many times.
Problem revalued(Problem problem, double energy,
                 const std::function<double(const Problem::User&)>& worth_of);

/// With no energy and every user worth 1, so that the objective is the count.
Problem counting_problem(const Problem& problem);

/// The same network with only these users, in this order. They are no longer those of `instance`.
Problem with_users(Problem problem, std::span<const int> users);

/// With no limit on the capacities from `first` on, so that the chains' tables rule out no route
/// for want of those. For a problem with chains.
Problem without_limits(Problem problem, int first);

/// The same problem with these global shares, which sum to 1.
Problem with_fixed_shares(Problem problem, std::span<const double> shares);

/// The same problem with no computing on the other nodes, which still forward. It is by node.
Problem with_computing_only_on(Problem problem, const std::vector<bool>& may_compute);

/// The same for the clouds.
Problem with_clouds_only(Problem problem);

}  // namespace jsrin
