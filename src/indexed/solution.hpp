#pragma once

#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// One node of a route, with the link that leads to it (at the start a way in, or kNone) and the
/// work done there.
struct Hop {
  int node;
  int link;
  double work;
};

/// Empty for a rejected user. Each stage of a chain has a hop of its own, which repeats the node
/// and has no link; the chain's other hops have no work.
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

/// The route that takes these steps from the user's node (see for_each_chain_use). Without a chain,
/// all the work is done at its end.
void follow_steps(const Problem& problem, const Problem::User& user, std::span<const int> steps,
                  Route& route);

/// For a user who has a chain and an earlier route.
Route earlier_chain_route(const Problem& problem, const Problem::User& user);

/// The same plan in another problem of the same users, with other ways in or in another order. A
/// route whose way in is gone is left out.
Solution transferred(const Problem& from, const Solution& solution, const Problem& to);

std::vector<int> rejected_users(const Solution& solution);

/// Removes what rounding in an LP leaves behind: specks of work, hops past the last computing node,
/// sums of work and of shares that are slightly off, and a chain's loops back to its last stage.
void tidy(const Problem& problem, Solution& solution);
void tidy_route(const Problem::User& user, Route& route);

}  // namespace jsrin
