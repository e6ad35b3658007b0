#include "model/changes.hpp"

#include <vector>

#include "model/user_finder.hpp"

namespace jsrin {
namespace {

/// What a plan does with the users and nodes that the instance has.
struct Footprint {
  Footprint(const Instance& instance, const Plan& plan)
      : assignments(instance.data().users.size()), awake(instance.data().nodes.size()) {
    UserFinder users(instance);
    for (const Assignment& assignment : plan.assignments) {
      if (const auto user = users.find(assignment.user); user && assignments[*user] == nullptr) {
        assignments[*user] = &assignment;
      }
      for (const Compute& amount : assignment.compute) {
        if (const auto node = instance.find_node(amount.node); node && amount.work > 0) {
          awake[*node] = true;
        }
      }
    }
  }

  std::vector<const Assignment*> assignments;  ///< [user]; null for one who is rejected
  std::vector<bool> awake;                     ///< [node]
};

}  // namespace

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
    } else if (after.assignments[user]->route != before.assignments[user]->route) {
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
