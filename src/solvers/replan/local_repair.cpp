#include "solvers/replan/local_repair.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "indexed/derived.hpp"
#include "solvers/search/search.hpp"

namespace jsrin {
namespace {

/// The effort for each user who is placed, and how many times that if some find no place at first.
constexpr double kEffortPerPlacedUser = 1e5;
constexpr double kEffortFactorIfShort = 4;

/// What the ledger's routes leave of a capacity with a pool.
void shrink_pool(const Ledger& ledger, int position, Problem& part) {
  const Problem& whole = ledger.problem();
  const Pool& pool = whole.pool_of(position);
  const double size = whole.capacities[position].size;
  std::vector<ShareRange> left;
  double open = pool.part * size;
  double kept = 0;
  for (int slice = 0; slice < whole.slice_count(); ++slice) {
    const Room& room = ledger.room(slice);
    const double least = std::max(0.0, pool.ranges[slice].least * size - room.load(position));
    left.push_back({std::min(least, room.left(position)), room.left(position)});
    open -= room.above_minimum(position);
    kept += left.back().least;
  }
  Capacity& capacity = part.capacities[position];
  capacity.size = kept + std::max(0.0, open);
  if (capacity.size > 0 && capacity.size < size) {
    for (ShareRange& range : left) {
      range = {range.least / capacity.size, range.most / capacity.size};
    }
    capacity.pool = static_cast<int>(part.pools.size());
    part.pools.emplace_back(std::move(left));
  }
}

/// What more load costs on a capacity, given the servers that are awake already.
void reprice_waking(const AwakeSet& awake, int position, double wake_cost, Problem& part) {
  Capacity& capacity = part.capacities[position];
  if (!awake.contains(position)) {
    capacity.fixed_cost += part.counts_as_woken(position) ? wake_cost : 0;
    return;
  }
  // The next server starts at no whole multiple of a server's size, so its cost is spread.
  if (awake.servers_with(position, part.total_work) > awake.servers(position)) {
    capacity.unit_cost += capacity.server_cost / capacity.server_size;
  }
  capacity.fixed_cost = 0;
  capacity.merge_servers();
}

/// `users` are of one group.
Problem leftover_for(const Ledger& ledger, std::span<const int> users, double wake_cost) {
  const Problem& whole = ledger.problem();
  const Room& room = ledger.room(whole.users[users.front()].slice);
  Problem part = with_users(whole, users);
  double most_spread = 0;
  for (int position = 0; position < part.capacity_count(); ++position) {
    if (position < part.wakeable_count) {
      reprice_waking(ledger.awake(), position, wake_cost, part);
      most_spread = std::max(
          most_spread, part.capacities[position].unit_cost - whole.capacities[position].unit_cost);
    }
    if (whole.shares_locally() && whole.capacities[position].is_divided) {
      shrink_pool(ledger, position, part);
    } else {
      part.capacities[position].size = room.left(position);
    }
  }
  if (!whole.shares_locally()) {
    part.slices = {{1, 1, {}}};
  }
  for (Problem::User& user : part.users) {
    user.slice = whole.shares_locally() ? user.slice : 0;
    // A spread cost chooses among routes, and must not drop a user who fits on a server that is
    // awake.
    user.worth += user.work * most_spread;
  }
  count_users(part);
  return part;
}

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
