#include "solvers/search/bins.hpp"

#include <algorithm>

namespace jsrin {
namespace {

/// A load above this part of a slice's most room is held by that.
constexpr double kNearlyAllRoom = 0.95;

}  // namespace

void Bins::open(int first, int end, Assignments& assignments) {
  const Cohorts& cohorts = *lp_->cohorts;
  assignments_ = &assignments;
  first_slice_ = first < end ? cohorts[first].slice : 0;
  end_slice_ = first < end ? cohorts[end - 1].slice + 1 : 0;
  loads_.assign(index(end_slice_, 0), 0);
  bins_.assign(loads_.size(), kNone);
  shared_bins_.assign(lp_->problem->wakeable_count, kNone);
  for (int cohort = first; cohort < end; ++cohort) {
    for (const PathColumn& column : lp_->columns.of(cohort)) {
      for_each_use(*lp_, cohorts[cohort], column, [&](int capacity, double amount) {
        if (capacity < lp_->problem->wakeable_count) {
          loads_[index(cohorts[cohort].slice, capacity)] += amount * column.work;
        }
      });
    }
  }
}

double Bins::server_room(int capacity) const {
  return lp_->problem->capacities[capacity].size_of(1 + lp_->further_at(capacity).most);
}

bool Bins::is_held_by_servers(int capacity) const {
  const Problem& problem = *lp_->problem;
  const Capacity& row = problem.capacities[capacity];
  if (server_room(capacity) == row.size) {
    return false;
  }
  double unused = 0;
  for (int slice = 0; slice < problem.slice_count() && row.is_pooled(); ++slice) {
    const double load =
        slice >= first_slice_ && slice < end_slice_ ? loads_[index(slice, capacity)] : 0;
    unused += std::max(0.0, problem.pool_of(capacity).ranges[slice].least * row.size - load);
  }
  return server_room(capacity) < row.size - unused;
}

std::optional<double> Bins::own_room(int slice, int capacity) const {
  const Problem& problem = *lp_->problem;
  const Capacity& row = problem.capacities[capacity];
  const double load = loads_[index(slice, capacity)];
  const double most = problem.room(slice, capacity, ledger_->room(slice).share());
  const bool is_capped =
      load > kNearlyAllRoom * most && (!row.is_pooled() || problem.pool_of(capacity).caps(slice));
  if (is_capped) {
    return most;
  }
  if (is_held_by_servers(capacity)) {
    return std::nullopt;
  }
  const double least =
      row.is_pooled() ? problem.pool_of(capacity).ranges[slice].least * row.size : most;
  return !row.is_pooled() || (least > 0 && load <= least) ? std::optional(least) : std::nullopt;
}

double Bins::shared_room(int capacity) const {
  const Problem& problem = *lp_->problem;
  const Capacity& row = problem.capacities[capacity];
  const bool by_servers = is_held_by_servers(capacity);
  double room = by_servers ? server_room(capacity) : row.size;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    if (slice >= first_slice_ && slice < end_slice_) {
      room -= own_room(slice, capacity).value_or(ledger_->room(slice).load(capacity));
    } else if (!by_servers) {
      room -= problem.pool_of(capacity).ranges[slice].least * row.size;
    }
  }
  return std::max(0.0, room);
}

int Bins::of(int slice, int capacity) {
  int& bin = bins_[index(slice, capacity)];
  if (bin != kNone) {
    return bin;
  }
  const std::optional<double> own = own_room(slice, capacity);
  if (!own && shared_bins_[capacity] != kNone) {
    return bin = shared_bins_[capacity];
  }
  bin = static_cast<int>(assignments_->rooms.size());
  shared_bins_[capacity] = own ? shared_bins_[capacity] : bin;
  assignments_->rooms.push_back(own ? std::max(0.0, *own - ledger_->room(slice).load(capacity))
                                    : shared_room(capacity));
  assignments_->prices.push_back(lp_->prices.slices[slice].duals[capacity]);
  return bin;
}

}  // namespace jsrin
