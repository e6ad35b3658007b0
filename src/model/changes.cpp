#include "model/changes.hpp"

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "model/access.hpp"
#include "model/chains.hpp"
#include "model/resources.hpp"
#include "model/user_finder.hpp"

namespace jsrin {
namespace {

/// What a plan does with the users and nodes that the instance has.
struct Footprint {
  Footprint(const Instance& instance, const Plan& plan)
      : assignments(instance.data().users.size()), awake(instance.data().nodes.size()) {
    UserFinder users(instance);
    for (const Assignment& assignment : plan.assignments) {
      const auto user = users.find(assignment.user);
      if (user && assignments[*user] == nullptr) {
        assignments[*user] = &assignment;
      }
      for (const Compute& amount : work_done(instance, user, assignment)) {
        if (const auto node = instance.find_node(amount.node); node && amount.work > 0) {
          awake[*node] = true;
        }
      }
    }
  }

  std::vector<const Assignment*> assignments;  ///< [user]; null for one who is rejected
  std::vector<bool> awake;                     ///< [node]
};

bool differ(const User& user, const Assignment& one, const Assignment& other) {
  const std::vector<std::size_t> none;
  return one.route != other.route ||
         (user.chain && one.stages.value_or(none) != other.stages.value_or(none));
}

/// Marks the resources that every way in at one of these nodes uses.
void mark_common_uses(const Instance& instance, const std::vector<std::string_view>& nodes,
                      std::vector<bool>& resources) {
  struct Tally {
    std::size_t ways = 0;
    std::unordered_map<std::size_t, std::size_t> by_resource;
  };
  std::unordered_map<std::string_view, Tally> tallies;
  for (const std::string_view node : nodes) {
    tallies.try_emplace(node);
  }
  for (const User& user : instance.data().users) {
    if (!user.access) {
      continue;
    }
    for (const WayIn& way : *user.access) {
      if (const auto found = tallies.find(way.node); found != tallies.end()) {
        Tally& tally = found->second;
        ++tally.ways;
        for_each_resource(instance, way, [&](std::size_t used) { ++tally.by_resource[used]; });
      }
    }
  }
  for (const auto& [node, tally] : tallies) {
    for (const auto& [resource, ways] : tally.by_resource) {
      resources[resource] = resources[resource] || ways == tally.ways;
    }
  }
}

void list_woken_beside_nodes(const Instance& instance, const Plan& earlier, const Plan& later,
                             std::vector<std::string>& woken) {
  const InstanceData& data = instance.data();
  const Loaded before = loaded_by(instance, earlier);
  const Loaded after = loaded_by(instance, later);
  for (std::size_t position = 0; position < data.links.size(); ++position) {
    const Link& link = data.links[position];
    if (link.activation > 0 && after.links[position] && !before.links[position]) {
      woken.push_back(link.from + (link.directed ? '>' : '-') + link.to);
    }
  }
  for (std::size_t resource = 0; resource < data.resources.size(); ++resource) {
    if (after.resources[resource] && !before.resources[resource]) {
      woken.push_back(data.resources[resource].id);
    }
  }
}

}  // namespace

Loaded loaded_by(const Instance& instance, const Plan& plan) {
  const InstanceData& data = instance.data();
  Loaded loaded{std::vector<bool>(data.links.size()), std::vector<bool>(data.resources.size())};
  const auto mark = [&](std::size_t resource) { loaded.resources[resource] = true; };
  std::vector<std::string_view> unknown_starts;
  UserFinder users(instance);
  for (const Assignment& assignment : plan.assignments) {
    for (const std::size_t link : links_along(instance, assignment.route)) {
      loaded.links[link] = true;
      for_each_resource(instance, data.links[link], mark);
    }
    const auto user = users.find(assignment.user);
    if (assignment.route.empty() || (user && !data.users[*user].access)) {
      continue;
    }
    const std::string& start = assignment.route.front();
    if (const WayIn* way = user ? way_in_at(data.users[*user], start) : nullptr) {
      for_each_resource(instance, *way, mark);
    } else {
      unknown_starts.emplace_back(start);
    }
  }
  if (!unknown_starts.empty()) {
    mark_common_uses(instance, unknown_starts, loaded.resources);
  }
  return loaded;
}

std::vector<Compute> work_done(const Instance& instance, std::optional<std::size_t> user,
                               const Assignment& assignment) {
  if (!assignment.stages) {
    return assignment.compute;
  }
  if (user) {
    const User& known = instance.data().users[*user];
    if (known.chain && known.chain->size() == assignment.stages->size()) {
      return computing_of(known, assignment);
    }
  }
  if (!assignment.compute.empty()) {
    return assignment.compute;
  }
  // The chain that it had is gone, but any amount tells that the node was awake.
  const User unknown{.chain = std::vector(assignment.stages->size(), Stage{.work = 1})};
  return computing_of(unknown, assignment);
}

Changes compare_plans(const Instance& instance, const Plan& earlier, const Plan& later) {
  const InstanceData& data = instance.data();
  const Footprint before(instance, earlier);
  const Footprint after(instance, later);
  Changes changes;
  for (std::size_t user = 0; user < data.users.size(); ++user) {
    if (before.assignments[user] == nullptr) {
      continue;
    }
    if (after.assignments[user] == nullptr) {
      changes.dropped.push_back(data.users[user].id);
    } else if (differ(data.users[user], *before.assignments[user], *after.assignments[user])) {
      changes.moved.push_back(data.users[user].id);
    }
  }
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    if (after.awake[node] && !before.awake[node] && !data.nodes[node].always_on) {
      changes.woken.push_back(data.nodes[node].id);
    }
  }
  if (wakes_more_than_nodes(data)) {
    list_woken_beside_nodes(instance, earlier, later, changes.woken);
  }
  return changes;
}

}  // namespace jsrin
