#include "report/known_ids.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "model/chains.hpp"

namespace jsrin::report {

void require_known_ids(const Instance& instance, const Plan& plan, std::string_view name) {
  const auto require = [&](const auto& found, std::string_view kind, std::string_view id) {
    if (!found) {
      throw InputError(fmt::format(
          "{}: the instance has no {} \"{}\"; is this plan for another instance?", name, kind, id));
    }
  };
  if (instance.data().sharing == Sharing::global) {
    for (const Share& share : plan.shares) {
      require(instance.find_slice(share.slice), "slice", share.slice);
    }
  }
  for (const Assignment& assignment : plan.assignments) {
    const auto user = instance.find_user(assignment.user);
    require(user, "user", assignment.user);
    for (const std::string& node : assignment.route) {
      require(instance.find_node(node), "node", node);
    }
    for (const Compute& compute :
         computing_of(instance.data().users[user.value_or(0)], assignment)) {
      require(instance.find_node(compute.node), "node", compute.node);
    }
  }
  for (const Rejection& rejection : plan.rejected) {
    require(instance.find_user(rejection.user), "user", rejection.user);
  }
}

void require_same_demand(const Plan& plan, const Verdict& verdict, std::string_view name) {
  const std::size_t assigned = plan.assignments.size();
  const auto misfit = std::ranges::find_if(verdict.violations, [](const Violation& violation) {
    return violation.rule == "C2" || violation.rule == "route";
  });
  if (plan.totals && 2 * verdict.totals.accepted < assigned && misfit != verdict.violations.end()) {
    throw InputError(
        fmt::format("{}: the work or the route of {} of its {} does not fit the instance, as for "
                    "{}: {}; is this "
                    "plan for another instance?",
                    name, assigned - verdict.totals.accepted, counted(assigned, "user"),
                    printable(misfit->place), printable(misfit->message)));
  }
}

}  // namespace jsrin::report
