#include "solvers/replan/earlier_plan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/admission_first.hpp"
#include "model/changes.hpp"
#include "model/user_finder.hpp"
#include "routing/translator.hpp"

namespace jsrin {
namespace {

bool has_same_work(const Problem& problem, const Problem::User& user,
                   std::span<const Compute> earlier) {
  double work = 0;
  for (const Compute& amount : earlier) {
    work += amount.work / problem.scale.work;
  }
  const double now = user.has_chain() ? problem.chain_of(user).work_from(0) : user.work;
  return std::abs(work - now) <= 2 * kCheckMargin * now;
}

void mark_loaded_links(const Problem& problem, const Plan& plan, std::vector<char>& awake) {
  const Loaded loaded = loaded_by(problem.instance, plan);
  std::ranges::copy(loaded.resources, awake.begin() + problem.first_resource);
  for (const int link : problem.waking_links) {
    awake[problem.waking_row_of(link)] = loaded.links[link] ? 1 : 0;
  }
}

}  // namespace

EarlierPlan::EarlierPlan(const Problem& problem, const Plan& plan)
    : solution(empty_solution(problem)), awake(problem.wakeable_count), touched(awake) {
  const Instance& instance = problem.instance;
  for (const Share& share : plan.shares) {
    if (const auto slice = instance.find_slice(share.slice);
        slice && std::isfinite(share.share) && !problem.shares_locally()) {
      solution.shares[*slice] = std::min(share.share, 1.0);
    }
  }
  tidy(problem, solution);

  Translator translator(problem);
  UserFinder users(instance);
  int newcomers = problem.user_count();
  for (const Assignment& assignment : plan.assignments) {
    const std::optional<std::size_t> found = users.find(assignment.user);
    const int user = found ? problem.user_at[*found] : kNone;
    if (user != kNone && solution.routes[user].empty()) {
      const Problem::User& own = problem.users[user];
      solution.routes[user] = own.has_chain()
                                  ? translator.chain_route_for(own, assignment)
                                  : translator.route_for(own, translator.walk_of(assignment));
    }
    const std::vector<Compute> computing = work_done(instance, found, assignment);
    const bool is_same = user != kNone && has_same_work(problem, problem.users[user], computing) &&
                         !solution.routes[user].empty();
    newcomers -= found ? 1 : 0;
    changed_users += is_same ? 0 : 1;
    for (const Compute& amount : computing) {
      if (const auto node = instance.find_node(amount.node); node && amount.work > 0) {
        awake[*node] = 1;
        touched[*node] = is_same ? touched[*node] : char{1};
      }
    }
  }
  for (const Rejection& rejection : plan.rejected) {
    newcomers -= users.find(rejection.user) ? 1 : 0;
  }
  changed_users += std::max(0, newcomers);
  if (problem.has_link_uses) {
    mark_loaded_links(problem, plan, awake);
  }
}

Solution as_given(const Problem& problem, const Plan& plan) {
  Solution solution = empty_solution(problem);
  if (!problem.shares_locally()) {
    for (const Share& share : plan.shares) {
      solution.shares[problem.instance.find_slice(share.slice).value()] = share.share;
    }
  }
  Translator translator(problem);
  UserFinder users(problem.instance);
  for (const Assignment& assignment : plan.assignments) {
    const int position = problem.user_at[users.find(assignment.user).value()];
    const Problem::User& user = problem.users[position];
    solution.routes[position] = user.has_chain() ? translator.chain_route_for(user, assignment)
                                                 : translator.walk_of(assignment);
    translator.enter(user, solution.routes[position]);
  }
  return solution;
}

Problem with_change_costs(Problem problem, const EarlierPlan& earlier, double move_cost,
                          double wake_cost) {
  problem.move_cost = move_cost;
  if (const InstanceData& data = problem.instance.data(); !data.alpha) {
    // Admission comes first, also before the costs of all changes together.
    const double costs = move_cost * problem.user_count() + wake_cost * problem.wakeable_count;
    const double least_step = problem.instance.alpha() * weight_step(data) / problem.scale.energy;
    for (Problem::User& user : problem.users) {
      user.worth *= 1 + costs / least_step;
    }
  }
  for (int position = 0; position < problem.user_count(); ++position) {
    if (const Route& route = earlier.solution.routes[position]; !route.empty()) {
      Problem::User& user = problem.users[position];
      user.worth += move_cost;
      user.earlier = static_cast<int>(problem.earlier_starts.size()) - 1;
      for (const Hop& hop : route) {
        problem.earlier_steps.push_back({hop.node, hop.link});
      }
      problem.earlier_starts.push_back(static_cast<int>(problem.earlier_steps.size()));
    }
  }
  for (int capacity = 0; capacity < problem.wakeable_count; ++capacity) {
    problem.capacities[capacity].fixed_cost +=
        earlier.awake[capacity] == 0 && problem.counts_as_woken(capacity) ? wake_cost : 0;
  }
  count_users(problem);
  return problem;
}

}  // namespace jsrin
