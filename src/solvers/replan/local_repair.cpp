#include "solvers/replan/local_repair.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "indexed/derived.hpp"
#include "ledger/leftover.hpp"
#include "solvers/search/search.hpp"

namespace jsrin {
namespace {

/// The effort for each user who is placed, and how many times that if some find no place at first.
constexpr double kEffortPerPlacedUser = 1e5;
constexpr double kEffortFactorIfShort = 4;

}  // namespace

void place_in_leftover(Run& run, Solution kept, std::span<const int> users,
                       const std::function<void(Run&)>& place) {
  const Problem& problem = run.problem();
  std::map<int, std::vector<int>> by_group;
  for (const int user : users) {
    by_group[problem.group_of(problem.users[user].slice)].push_back(user);
  }
  Ledger ledger(problem, kept);
  auto groups_left = static_cast<double>(by_group.size());
  for (const auto& [group, members] : by_group) {
    Problem part = leftover_for(ledger, members, run.options().wake_cost / problem.scale.energy);
    if (run.options().method == Method::cloud_only) {
      part = with_clouds_only(std::move(part));
    }
    Run part_run(run, part, 1 / groups_left--);
    place(part_run);
    for (int member = 0; member < part.user_count(); ++member) {
      ledger.admit(members[member], part_run.best().routes[member]);
    }
  }
  run.impose(std::move(kept));
}

void place_quickly(Run& run) {
  const int users = run.problem().user_count();
  Search search(run);
  search.start_from(empty_solution(run.problem()));
  const double factor = run.score().accepted < users ? kEffortFactorIfShort : 1;
  const double effort =
      std::min(factor * kEffortPerPlacedUser * users, usual_effort(run.problem()));
  search.anneal({.heat = 1, .effort = effort, .polished = false}, Budget(run, 1));
}

}  // namespace jsrin
