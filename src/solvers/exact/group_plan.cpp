#include "solvers/exact/group_plan.hpp"

#include <algorithm>

namespace jsrin {
namespace {

GroupPlan measured(const Problem& problem, const Restrictions& restrictions, RoutePool routes,
                   GroupLoads& loads) {
  const int group = restrictions.group;
  GroupPlan plan{problem.groups()[group].min_share, 0, std::move(routes)};

  for (int item = 0; item < plan.routes.size(); ++item) {
    const Problem::User& user = restrictions.user_of(plan.routes.member(item));
    plan.value += user.worth - restrictions.cost(user, plan.routes.route(item));
    for_each_use(problem, user, plan.routes.route(item),
                 [&](int capacity, double amount) { loads.add(user.slice, capacity, amount); });
  }
  for (const auto& [load, amount] : loads.take_tightest()) {
    plan.share = std::max(plan.share, amount > 0 && restrictions.is_shared_out(load)
                                          ? amount / restrictions.size_of(load)
                                          : 0);
  }
  return plan;
}

}  // namespace

GroupPlan to_group_plan(const Problem& problem, const Restrictions& restrictions,
                        const FractionalSolution& fractional, GroupLoads& scratch) {
  RoutePool routes;
  Route merged;
  for (int first = 0, end = 0; first < fractional.routes.size(); first = end) {
    const int member = fractional.routes.member(first);
    double total = 0;
    int heaviest = first;
    for (end = first; end < fractional.routes.size() && fractional.routes.member(end) == member;
         ++end) {
      heaviest = fractional.weights[end] > fractional.weights[heaviest] ? end : heaviest;
    }
    const std::span<const Hop> walk = fractional.routes.route(heaviest);
    merged.assign(walk.begin(), walk.end());
    for (Hop& hop : merged) {
      hop.work = 0;
    }
    for (int item = first; item < end; ++item) {
      const std::span<const Hop> route = fractional.routes.route(item);
      if (std::ranges::equal(route, walk, {}, &Hop::node, &Hop::node)) {
        total += fractional.weights[item];
        for (std::size_t place = 0; place < route.size(); ++place) {
          merged[place].work += fractional.weights[item] * route[place].work;
        }
      }
    }
    for (Hop& hop : merged) {
      hop.work /= total;
    }
    if (restrictions.user_of(member).has_chain()) {
      merged.assign(walk.begin(), walk.end());  // Its amounts are exact.
    }
    tidy_route(restrictions.user_of(member), merged);
    if (total > 0.5) {
      routes.add(member, merged);
    }
  }
  return measured(problem, restrictions, std::move(routes), scratch);
}

GroupPlan to_group_plan(const Problem& problem, const Restrictions& restrictions,
                        const Solution& solution, GroupLoads& scratch) {
  const std::vector<int>& users = problem.groups()[restrictions.group].users;
  RoutePool routes;
  for (int member = 0; member < std::ssize(users); ++member) {
    if (const Route& route = solution.routes[users[member]]; !route.empty()) {
      routes.add(member, route);
    }
  }
  return measured(problem, restrictions, std::move(routes), scratch);
}

}  // namespace jsrin
