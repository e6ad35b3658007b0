#pragma once

#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// One node of a route, with the link that leads to it (kNone at the start) and the work done
/// there.
struct Hop {
  int node;
  int link;
  double work;
};

/// Empty for a rejected user.
using Route = std::vector<Hop>;

/// A plan in the problem's indices and units.
struct Solution {
  std::vector<double> shares;
  std::vector<Route> routes;  ///< [user]
};

/// Each slice's minimum, plus its part of all rate of what the minimums leave.
std::vector<double> shares_by_rate(const Problem& problem);

/// Rejects everyone, which is always valid.
Solution empty_solution(const Problem& problem);

/// The solution of with_users().
Solution routes_of(const Solution& solution, std::span<const int> users);

std::vector<int> rejected_users(const Solution& solution);

/// Removes what rounding in an LP leaves behind: specks of work, hops past the last computing node,
/// sums of work and of shares that are slightly off.
void tidy(const Problem& problem, Solution& solution);
void tidy_route(const Problem::User& user, Route& route);

}  // namespace jsrin
