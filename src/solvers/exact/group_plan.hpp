#pragma once

#include "solvers/exact/restrictions.hpp"
#include "solvers/exact/route_pool.hpp"

namespace jsrin {

/// Routes for one group's admitted users.
struct GroupPlan {
  double share = 0;  ///< the least that holds it
  double value = 0;  ///< worth less energy, at the case's unit costs
  RoutePool routes;
};

/// The plan that a fractional solution stands for if each of its users is wholly on one route.
GroupPlan to_group_plan(const Problem& problem, const Restrictions& restrictions,
                        const FractionalSolution& fractional, GroupLoads& scratch);

/// The group's part of a solution.
GroupPlan to_group_plan(const Problem& problem, const Restrictions& restrictions,
                        const Solution& solution, GroupLoads& scratch);

}  // namespace jsrin
