#include "model/changes.hpp"

#include <vector>

#include "model/chains.hpp"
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

}  // namespace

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
  return changes;
}

}  // namespace jsrin
