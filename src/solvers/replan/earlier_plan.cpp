#include "solvers/replan/earlier_plan.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/admission_first.hpp"
#include "model/changes.hpp"
#include "model/user_finder.hpp"
#include "routing/path_rules.hpp"

namespace jsrin {
namespace {

class Translator {
 public:
  explicit Translator(const Problem& problem)
      : problem_(problem), rules_(problem), place_of_(problem.nodes.size(), kNone) {}

  /// The assignment as a walk of today's network, with the work that it had. Empty if it is none.
  Route walk_of(const Assignment& assignment) {
    Route walk;
    walk.reserve(assignment.route.size());
    const bool is_whole = std::ranges::all_of(
        assignment.route, [&](const std::string& id) { return extend(walk, id); });
    for (const auto& [id, work] : assignment.compute) {
      const std::optional<std::size_t> node = problem_.instance.find_node(id);
      if (node && place_of_[*node] != kNone && std::isfinite(work)) {
        walk[place_of_[*node]].work = work / problem_.scale.work;
      }
    }
    for (const Hop& hop : walk) {
      place_of_[hop.node] = kNone;
    }
    return is_whole ? walk : Route();
  }

  /// Empty if the assignment is no route for the user's chain as it is now.
  [[nodiscard]] Route chain_route_for(const Problem::User& user,
                                      const Assignment& assignment) const {
    const Chain& chain = problem_.chain_of(user);
    const std::vector<std::size_t> stages = assignment.stages.value_or(std::vector<std::size_t>());
    Route route;
    int stage = 0;
    for (std::size_t place = 0;
         place < assignment.route.size() && std::ssize(stages) == chain.length(); ++place) {
      const std::optional<std::size_t> found = problem_.instance.find_node(assignment.route[place]);
      if (!found || (place > 0 && !problem_.instance.find_link(route.back().node, *found))) {
        return {};
      }
      const auto node = static_cast<int>(*found);
      route.push_back(
          {node, place > 0 ? problem_.link_between(route.back().node, node) : kNone, 0});
      for (; stage < chain.length() && stages[stage] == place; ++stage) {
        route.push_back({node, kNone, chain.work(stage)});
      }
    }
    const bool is_route =
        enter(user, route) && stage == chain.length() &&
        (chain.to() == kNone ? route.back().work > 0 : route.back().node == chain.to());
    return is_route ? route : Route();
  }

  /// Scales the walk's work to the user's. Empty if it is no route for the user.
  Route route_for(const Problem::User& user, Route walk) {
    // Tidying would shorten a route that ends on a speck of work, and so move the user.
    if (!walk.empty() && walk.back().work > 0) {
      walk.back().work = std::max(walk.back().work, kSpeck * user.work);
    }
    tidy_route(user, walk);
    const bool is_route = enter(user, walk) && rules_.starts_a_path(user, walk);
    return is_route ? walk : Route();
  }

  /// Gives the walk's first hop its way in. Returns whether the user may start there.
  bool enter(const Problem::User& user, Route& walk) const {
    const Problem::Arc* start = walk.empty() ? nullptr : problem_.start_at(user, walk.front().node);
    if (start != nullptr) {
      walk.front().link = start->link;
    }
    return start != nullptr;
  }

 private:
  bool extend(Route& walk, const std::string& id) {
    const std::optional<std::size_t> found = problem_.instance.find_node(id);
    if (!found || place_of_[*found] != kNone) {
      return false;
    }
    Hop hop{static_cast<int>(*found), kNone, 0};
    if (!walk.empty()) {
      const auto arcs = problem_.arcs_from(walk.back().node);
      const auto arc = std::ranges::find(arcs, hop.node, &Problem::Arc::head);
      if (arc == arcs.end()) {
        return false;
      }
      hop.link = arc->link;
    }
    place_of_[hop.node] = static_cast<int>(walk.size());
    walk.push_back(hop);
    return true;
  }

  const Problem& problem_;
  PathRules rules_;
  std::vector<int> place_of_;  ///< [node]: on the walk that is being read
};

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
