#include "solvers/bound/tariff.hpp"

#include <algorithm>

#include "indexed/chain_types.hpp"

namespace jsrin {
namespace {

bool has_room_for_all(const WakingLp& lp, int slice, int node) {
  const Problem& problem = *lp.problem;
  const Capacity& row = problem.capacities[node];
  if (lp.waking[node] != Waking::awake || row.size_of(1) < std::min(row.size, problem.total_work)) {
    return false;
  }
  const double work = problem.slices[slice].work;
  return work <= problem.room(slice, node, lp.prices.shares[slice]) &&
         (!row.is_pooled() || problem.total_work <= problem.pool_of(node).part * row.size ||
          work <= problem.pool_of(node).ranges[slice].least * row.size);
}

}  // namespace

Tariff::Tariff(const WakingLp& lp, int slice)
    : waking(lp.waking),
      duals(&lp.prices.slices[slice]),
      chain_costs(lp.problem->chain_types().size()) {
  const Problem& problem = *lp.problem;
  for (int position = 0; position < problem.node_count(); ++position) {
    takes_all.push_back(has_room_for_all(lp, slice, position) ? 1 : 0);
    node.push_back(lp.waking[position] == Waking::asleep
                       ? kInfinity
                       : duals->on(position) + problem.capacities[position].unit_cost);
  }
  OnwardPrices().compute_with_duals(
      problem, node, [&](int link) { return dual_on(problem, link); },
      problem.slices[slice].least_rate_per_work, onward);
  least_onward = std::ranges::min(onward);
  for (int capacity = 0;
       capacity < problem.capacity_count() && !problem.slices[slice].chain_types.empty();
       ++capacity) {
    const bool sleeps = capacity < problem.wakeable_count && waking[capacity] == Waking::asleep;
    prices.push_back(sleeps ? kInfinity
                            : problem.capacities[capacity].unit_cost + duals->on(capacity));
    rooms.push_back(problem.most_room(slice, capacity));
  }
}

void Tariff::add_chain_type(const Problem& problem, int type) {
  find_type_costs(
      problem, problem.chain_types()[type], [&](int capacity) { return prices[capacity]; },
      [&](int capacity) { return rooms[capacity]; }, chain_costs[type]);
}

}  // namespace jsrin
