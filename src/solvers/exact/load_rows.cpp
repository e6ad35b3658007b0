#include "solvers/exact/load_rows.hpp"
#include "support/mechanisms.hpp"

#include <algorithm>
#include <utility>

namespace jsrin {

double part_for(const Problem& problem, LoadRow row) {
  if (!problem.capacities[row.capacity].is_pooled() || row.slices == kAllSlices) {
    return 1;
  }
  const Pool& pool = problem.pool_of(row.capacity);
  double by_pool = pool.part;
  double by_maximums = 0;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    if (has_slice(row.slices, slice)) {
      by_pool += pool.ranges[slice].least;
      by_maximums += pool.ranges[slice].most;
    }
  }
  return row.counts_others ? by_pool : std::min(by_pool, by_maximums);
}

GroupLoads::GroupLoads(const Problem& problem)
    : problem_(&problem),
      has_reserve_rows_(problem.shares_locally() && uses(Mechanism::reserve_rows)),
      totals_(problem.capacities.size()),
      by_slice_(problem.shares_locally() ? index(0, problem.first_supply) : 0) {}

void GroupLoads::list_pool_rows(int capacity) {
  const Pool& pool = problem_->pool_of(capacity);

  Load drawing{{capacity, 0, counts_others(capacity)}, 0};
  for (int slice = 0; slice < problem_->slice_count(); ++slice) {
    const auto [load, above_reserve] = std::exchange(by_slice_[index(slice, capacity)], {});
    // A slice without a minimum adds nothing to a row's room, so it is in every row.
    if (load - reserve_of(*problem_, slice, capacity) >= above_reserve) {
      drawing.row.slices |= only(slice);
      drawing.amount += load;
    } else {
      drawing.amount += above_reserve;
    }
    if (load > 0 && pool.caps(slice)) {
      tightest_.push_back({{capacity, only(slice)}, load});
    }
  }
  tightest_.push_back(drawing);
}

const std::vector<GroupLoads::Load>& GroupLoads::take_tightest() {
  tightest_.clear();
  for (const int capacity : loaded_) {
    const Capacity& given = problem_->capacities[capacity];
    const double total = std::exchange(totals_[capacity], 0);
    const bool has_quotas = given.is_pooled() && given.is_divided;
    if (has_quotas) {
      list_pool_rows(capacity);
    }
    if (!has_quotas || given.has_servers()) {
      tightest_.push_back({{capacity}, total});
    }
  }
  loaded_.clear();
  return tightest_;
}

}  // namespace jsrin
