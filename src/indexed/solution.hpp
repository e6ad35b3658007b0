#pragma once

#include <optional>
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

struct Score {
  double worth = 0;
  double energy = 0;
  int accepted = 0;

  [[nodiscard]] double objective() const { return worth - energy; }
};

/// Each slice's minimum, plus its part of all rate of what the minimums leave.
std::vector<double> shares_by_rate(const Problem& problem);

/// Rejects everyone, which is always valid.
Solution empty_solution(const Problem& problem);

/// Removes what rounding in an LP leaves behind: specks of work, hops past the last computing node,
/// sums of work and of shares that are slightly off.
void tidy(const Problem& problem, Solution& solution);
void tidy_route(const Problem::User& user, Route& route);

/// The score, or nothing if a capacity or a delay budget is passed by more than half the checker's
/// margin. Routes are taken to be routes.
std::optional<Score> score_if_feasible(const Problem& problem, const Solution& solution);

}  // namespace jsrin
