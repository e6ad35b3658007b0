#include "indexed/user_index.hpp"

#include <algorithm>

#include "indexed/resources.hpp"
#include "model/chains.hpp"

namespace jsrin {
namespace {

std::vector<std::vector<int>> resolve_paths(const Instance& instance, const User& user) {
  std::vector<std::vector<int>> paths;
  for (const std::vector<std::string>& ids : user.paths.value()) {
    std::vector<int>& path = paths.emplace_back();
    for (const std::string& id : ids) {
      path.push_back(static_cast<int>(instance.find_node(id).value()));
    }
  }
  std::sort(paths.begin(), paths.end());
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
  return paths;
}

Chain index_chain(const Problem& problem, const User& user) {
  double rate = user.rate;
  Chain chain(problem.kind_count(), rate / problem.scale.rate,
              user.to ? static_cast<int>(problem.instance.find_node(*user.to).value()) : kNone);
  std::vector<double> needs(problem.kinds.size());
  for (const Stage& stage : user.chain.value()) {
    std::ranges::transform(problem.kinds, needs.begin(), [&](const Problem::Kind& kind) {
      return amount_of(stage.needs, kind.name) / kind.unit;
    });
    rate = stage.rate.value_or(rate);
    chain.add_stage(stage.work / problem.scale.work, needs, rate / problem.scale.rate);
  }
  return chain;
}

Assignment to_chain_assignment(const InstanceData& data, const User& user,
                               std::span<const Hop> route) {
  Assignment assignment{.user = user.id, .route = {data.nodes[route.front().node].id}};
  std::vector<std::size_t>& stages = assignment.stages.emplace();
  for (const Hop& hop : route.subspan(1)) {
    if (hop.link == kNone) {
      stages.push_back(assignment.route.size() - 1);
    } else {
      assignment.route.push_back(data.nodes[hop.node].id);
    }
  }
  assignment.compute = computing_of(user, assignment);
  return assignment;
}

}  // namespace

Problem::User index_user(Problem& problem, const User& given) {
  const Instance& instance = problem.instance;
  Problem::User user{.slice = static_cast<int>(instance.find_slice(given.slice).value()),
                     .node = static_cast<int>(instance.find_node(given.node).value_or(0)),
                     .rate = given.rate / problem.scale.rate,
                     .work = given.work.value_or(given.rate) / problem.scale.work,
                     .max_delay = given.max_delay.value_or(kInfinity),
                     .worth = instance.alpha() / problem.scale.energy * given.weight,
                     .paths = kNone};
  user.has_path = problem.hops_to_cloud[user.node] != kNone;
  if (given.access) {
    add_ways_in(problem, given, user);
  }
  if (given.paths) {
    user.paths = static_cast<int>(problem.prescribed.size());
    problem.prescribed.push_back(resolve_paths(instance, given));
    user.has_path = !given.paths->empty();
  }
  return user;
}

void add_chain(const Problem& problem, const User& given, std::span<const int> parts,
               Problem::User& user, std::vector<Chain>& chains) {
  user.chain = static_cast<int>(chains.size());
  const Chain& chain = chains.emplace_back(index_chain(problem, given));
  user.work = chain.length() > 0 ? chain.work_from(0) : user.rate;
  user.has_path = std::ranges::any_of(problem.starts_of(user), [&](Problem::Arc start) {
    return chain.to() == kNone || parts[chain.to()] == parts[start.head];
  });
}

Assignment to_assignment(const Problem& problem, const User& user, std::span<const Hop> route) {
  const InstanceData& data = problem.instance.data();
  if (user.chain) {
    return to_chain_assignment(data, user, route);
  }
  Assignment assignment{.user = user.id};
  assignment.route.reserve(route.size());
  for (const Hop& hop : route) {
    const std::string& node = data.nodes[hop.node].id;
    assignment.route.push_back(node);
    if (hop.work > 0) {
      assignment.compute.push_back({node, hop.work * problem.scale.work});
    }
  }
  return assignment;
}

}  // namespace jsrin
