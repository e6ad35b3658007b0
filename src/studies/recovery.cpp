#include "studies/recovery.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "model/access.hpp"
#include "model/chains.hpp"
#include "model/outage.hpp"
#include "model/resources.hpp"
#include "model/user_finder.hpp"
#include "solvers/bound/bound.hpp"
#include "solvers/finish/to_plan.hpp"
#include "solvers/replan/earlier_plan.hpp"
#include "solvers/replan/local_repair.hpp"

namespace jsrin {
namespace {

/// For a run whose problem is narrower than the instance, or in another order.
std::size_t limit_count_afresh(Run& run) {
  const Problem open = pose(run.problem().instance, Method::search);
  Run counting(run, open, 1);
  counting.impose(transferred(run.problem(), run.best(), open));
  return limit_count(counting);
}

/// A node that sleeps still forwards.
InstanceData without_sleepers(InstanceData data, std::span<const Sleeper> sleepers) {
  for (const Sleeper& sleeper : sleepers) {
    if (sleeper.kind == PlaceKind::node) {
      data.nodes[sleeper.place].capacity = 0;
    } else if (sleeper.kind == PlaceKind::link) {
      data.links[sleeper.place].capacity = 0;
    } else {
      data.resources[sleeper.place].capacity = 0;
    }
  }
  return data;
}

}  // namespace

void require_known_places(const Instance& instance, const Failure& failure) {
  const auto require = [&](const std::vector<std::size_t>& places, std::size_t count,
                           const char* kind) {
    if (!places.empty() && std::ranges::max(places) >= count) {
      throw InputError(fmt::format("the failure {} names the {} at position {}, but there are {}",
                                   in_quotes(failure.name), kind, std::ranges::max(places), count));
    }
  };
  require(failure.nodes, instance.data().nodes.size(), "node");
  require(failure.links, instance.data().links.size(), "link");
  require(failure.resources, instance.data().resources.size(), "resource");
}

InstanceData under_failure(const Instance& instance, const Failure& failure) {
  InstanceData data = instance.data();
  for (const std::size_t link : failure.links) {
    data.links[link].capacity = 0;
  }
  for (const std::size_t resource : failure.resources) {
    data.resources[resource].capacity = 0;
  }
  take_out_nodes(data, failure.nodes);
  return data;
}

Recovery::Recovery(const Instance& instance, const Plan& plan, const SolveOptions& options,
                   Detail detail)
    : plan_(&plan),
      detail_(detail),
      problem_(std::make_shared<const Problem>(pose(instance, Method::search))),
      solution_(detail == Detail::routes ? EarlierPlan(*problem_, plan).solution
                                         : as_given(*problem_, plan)),
      users_on_node_(instance.data().nodes.size()),
      users_on_link_(instance.data().links.size()),
      users_on_resource_(instance.data().resources.size()) {
  UserFinder users(instance);
  for (const Assignment& assignment : plan.assignments) {
    note_uses(users.find(assignment.user).value(), assignment);
  }
  // A failure only takes capacity away, so what is proven here holds under each.
  Run run(*problem_, options);
  run.impose(solution_);
  most_admitted_ = detail == Detail::routes ? problem_->users.size() : limit_count(run);
  if (detail == Detail::reasons_and_bound) {
    bound_plan(run, experience_);
    experience_.root.problem = problem_;
    bound_ = run.bound();
  }
}

void Recovery::note_uses(std::size_t user, const Assignment& assignment) {
  const Instance& instance = problem_->instance;
  const User& own = instance.data().users[user];
  // Plain traffic to the user's own node needs nothing.
  if (assignment.route.size() == 1 && total_work(own) == 0 && !own.access) {
    return;
  }
  const auto note_resource = [&](std::size_t used) { users_on_resource_[used].push_back(user); };
  if (const WayIn* way = way_in_at(own, assignment.route.front())) {
    for_each_resource(instance, *way, note_resource);
  }
  for (const std::string& node : assignment.route) {
    users_on_node_[instance.find_node(node).value()].push_back(user);
  }
  for (const std::size_t link : links_along(instance, assignment.route)) {
    users_on_link_[link].push_back(user);
    for_each_resource(instance, instance.data().links[link], note_resource);
  }
}

std::vector<std::size_t> Recovery::hit_by(const Failure& failure) const {
  std::vector<std::size_t> users;
  const auto add = [&](const std::vector<std::size_t>& places, const auto& users_on) {
    for (const std::size_t place : places) {
      users.insert(users.end(), users_on[place].begin(), users_on[place].end());
    }
  };
  add(failure.nodes, users_on_node_);
  add(failure.links, users_on_link_);
  add(failure.resources, users_on_resource_);
  std::ranges::sort(users);
  users.erase(std::unique(users.begin(), users.end()), users.end());
  return users;
}

void Recovery::place_hit_users(const Failure& failure, Run& run) const {
  const Problem& problem = run.problem();
  Solution kept = transferred(*problem_, solution_, problem);
  std::vector<int> hit;
  for (const std::size_t user : hit_by(failure)) {
    hit.push_back(problem.user_at[user]);
    kept.routes[hit.back()].clear();
  }
  place_in_leftover(run, std::move(kept), hit,
                    run.options().method == Method::search ? place_quickly : run_method);
}

void Recovery::place_everyone(Run& run) const {
  if (run.options().start) {
    Experience experience = experience_;
    replan(run, experience);
  } else {
    run_method(run);
  }
}

void Recovery::inherit_bound(Run& run) const {
  const Problem& problem = run.problem();
  run.prove(bound_without_prices(problem));
  // Without an alpha of its own, an instance with less capacity may get a smaller one.
  if (problem.instance.alpha() == problem_->instance.alpha()) {
    // Without some ways in, a problem may scale its energy otherwise.
    run.prove(bound_ * problem_->scale.energy / problem.scale.energy);
  }
}

Recovery::Outcome Recovery::recover(const Failure& failure, SolveOptions options,
                                    const Manner& manner) const {
  const Run::Clock::time_point start = Run::Clock::now();
  const Detail detail = manner.is_trial ? Detail::routes : detail_;
  const Method posed_for = manner.replans ? options.method : Method::search;
  if (manner.replans && can_replan(options.method)) {
    options.start = *plan_;
  }
  const auto place = [&](Run& run) {
    manner.replans ? place_everyone(run) : place_hit_users(failure, run);
  };
  InstanceData failed = under_failure(problem_->instance, failure);
  // The plan of a trial is not shown, so it need not be one of the whole network.
  const std::span<const Sleeper> withheld =
      manner.is_trial ? std::span<const Sleeper>() : manner.left_asleep;
  if (manner.is_trial) {
    failed = without_sleepers(std::move(failed), manner.left_asleep);
  }
  const Problem problem = pose(Instance(std::move(failed)), posed_for);
  Run run(problem, options, start);
  if (withheld.empty()) {
    place(run);
  } else {
    const Problem awake =
        pose(Instance(without_sleepers(problem.instance.data(), withheld)), posed_for);
    Run narrow(run, awake, 1);
    place(narrow);
    run.impose(transferred(awake, narrow.best(), problem));
  }
  const bool has_own_bound = manner.replans && withheld.empty();
  if (detail == Detail::reasons_and_bound && !has_own_bound && options.method != Method::wf &&
      options.method != Method::random) {
    inherit_bound(run);
  }
  return finish(run, detail, posed_for == Method::search || posed_for == Method::exact);
}

Recovery::Outcome Recovery::finish(Run& run, Detail detail, bool is_posed_for_search) const {
  const Instance& instance = run.problem().instance;
  const auto accepted = static_cast<std::size_t>(run.score().accepted);
  std::size_t most = most_admitted_;
  if (accepted < most && detail != Detail::routes) {
    most = std::min(most, is_posed_for_search ? limit_count(run) : limit_count_afresh(run));
  }
  auto [plan, verdict] = to_checked_plan(run, plan_);
  if (detail == Detail::reasons_and_bound) {
    add_rejections(run, plan);
  }
  plan.max_accepted = most;
  return {instance, std::move(plan), std::move(verdict)};
}

}  // namespace jsrin
