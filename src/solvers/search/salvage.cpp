#include "solvers/search/salvage.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "ledger/ledger.hpp"
#include "routing/path_rules.hpp"

namespace jsrin {
namespace {

/// The assignment as a route of today's network, with its work scaled to what the user needs now.
/// Empty if it is none.
Route translate(const Problem& problem, const Problem::User& user, const Assignment& assignment,
                PathRules& rules) {
  Route route;
  std::unordered_map<int, std::size_t> place_of;
  for (const std::string& id : assignment.route) {
    const std::optional<std::size_t> found = problem.instance.find_node(id);
    if (!found || !place_of.emplace(*found, route.size()).second) {
      return {};
    }
    Hop hop{static_cast<int>(*found), kNone, 0};
    if (!route.empty()) {
      const auto arcs = problem.arcs_from(route.back().node);
      const auto arc = std::ranges::find(arcs, hop.node, &Problem::Arc::head);
      if (arc == arcs.end()) {
        return {};
      }
      hop.link = arc->link;
    }
    route.push_back(hop);
  }
  for (const auto& [id, work] : assignment.compute) {
    const std::optional<std::size_t> node = problem.instance.find_node(id);
    const auto place = node ? place_of.find(static_cast<int>(*node)) : place_of.end();
    if (place != place_of.end() && std::isfinite(work)) {
      route[place->second].work = work / problem.scale.work;
    }
  }
  tidy_route(user, route);
  if (route.empty() || route.front().node != user.node || !rules.starts_a_path(user, route)) {
    return {};
  }
  return route;
}

}  // namespace

Solution salvage(const Problem& problem, const Plan& earlier) {
  const Instance& instance = problem.instance;
  Solution solution = empty_solution(problem);
  for (const Share& share : earlier.shares) {
    if (const auto slice = instance.find_slice(share.slice); slice && std::isfinite(share.share)) {
      solution.shares[*slice] = std::min(share.share, 1.0);
    }
  }
  tidy(problem, solution);

  Ledger ledger(problem, solution);
  PathRules rules(problem);
  for (const Assignment& assignment : earlier.assignments) {
    const std::optional<std::size_t> found = instance.find_user(assignment.user);
    const int position = found ? problem.user_at[*found] : kNone;
    if (position != kNone && solution.routes[position].empty()) {
      const Problem::User& user = problem.users[position];
      const Route route = translate(problem, user, assignment, rules);
      ledger.admit_if_valid(position, route);
    }
  }
  return solution;
}

std::size_t count_moved(const Instance& instance, const Plan& earlier, const Plan& later) {
  std::vector<const Assignment*> before(instance.data().users.size());
  for (const Assignment& assignment : earlier.assignments) {
    if (const auto user = instance.find_user(assignment.user)) {
      before[*user] = &assignment;
    }
  }
  return std::ranges::count_if(later.assignments, [&](const Assignment& assignment) {
    const Assignment* old = before[instance.find_user(assignment.user).value()];
    return old != nullptr && old->route != assignment.route;
  });
}

}  // namespace jsrin
