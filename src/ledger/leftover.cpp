#include "ledger/leftover.hpp"

#include <algorithm>
#include <utility>

#include "indexed/derived.hpp"

namespace jsrin {
namespace {

/// Gives the capacity a pool with these ranges, which are in the unit of its size.
void set_ranges(int position, std::vector<ShareRange> ranges, Problem& part) {
  Capacity& capacity = part.capacities[position];
  for (ShareRange& range : ranges) {
    range = {range.least / capacity.size, range.most / capacity.size};
  }
  capacity.pool = static_cast<int>(part.pools.size());
  part.pools.emplace_back(std::move(ranges));
}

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
    set_ranges(position, std::move(left), part);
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

/// The same for a capacity that global shares divide. Each slice's room becomes a fixed quota.
void fix_quotas(const Ledger& ledger, int position, int pool_of_shares, Problem& part) {
  Capacity& capacity = part.capacities[position];
  capacity.pool = pool_of_shares;
  std::vector<ShareRange> left;
  double size = 0;
  bool is_loaded = false;
  for (int slice = 0; slice < part.slice_count(); ++slice) {
    const Room& room = ledger.room(slice);
    left.push_back({room.left(position), room.left(position)});
    size += room.left(position);
    is_loaded = is_loaded || room.load(position) > 0;
  }
  if (is_loaded) {
    capacity.size = size;
  }
  if (is_loaded && size > 0) {
    set_ranges(position, std::move(left), part);
  }
}

/// Returns the pool of what the ledger has not loaded.
int share_locally(std::span<const double> shares, Problem& part) {
  std::vector<ShareRange> ranges;
  for (const double share : shares) {
    ranges.push_back({share, share});
  }
  const double even = 1.0 / part.slice_count();
  part.slices.assign(part.slices.size(), {even, even, {}});
  part.is_local = true;
  part.pools.emplace_back(std::move(ranges));
  return static_cast<int>(part.pools.size()) - 1;
}

}  // namespace

Problem leftover_for(const Ledger& ledger, std::span<const int> users, double wake_cost) {
  const Problem& whole = ledger.problem();
  const int first_slice = whole.users[users.front()].slice;
  const bool is_one_slice = !whole.shares_locally() && std::ranges::all_of(users, [&](int user) {
    return whole.users[user].slice == first_slice;
  });
  Problem part = with_users(whole, users);
  const int pool_of_shares = is_one_slice || whole.shares_locally()
                                 ? kNone
                                 : share_locally(ledger.solution().shares, part);
  double most_spread = 0;
  for (int position = 0; position < part.capacity_count(); ++position) {
    if (position < part.wakeable_count) {
      reprice_waking(ledger.awake(), position, wake_cost, part);
      most_spread = std::max(
          most_spread, part.capacities[position].unit_cost - whole.capacities[position].unit_cost);
    }
    if (is_one_slice || !whole.capacities[position].is_divided) {
      part.capacities[position].size = ledger.room(first_slice).left(position);
    } else if (whole.shares_locally()) {
      shrink_pool(ledger, position, part);
    } else {
      fix_quotas(ledger, position, pool_of_shares, part);
    }
  }
  if (is_one_slice) {
    part.slices = {{1, 1, {}}};
  }
  for (Problem::User& user : part.users) {
    user.slice = is_one_slice ? 0 : user.slice;
    // A spread cost chooses among routes, and must not drop a user who fits on a server that is
    // awake.
    user.worth += user.work * most_spread;
  }
  count_users(part);
  return part;
}

}  // namespace jsrin
