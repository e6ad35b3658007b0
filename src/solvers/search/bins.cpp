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
  shared_bins_.assign(lp_->problem->nodes.size(), kNone);
  for (int cohort = first; cohort < end; ++cohort) {
    for (const PathColumn& column : lp_->columns.of(cohort)) {
      for_each_use(*lp_, cohorts[cohort], column, [&](int capacity, double amount) {
        if (lp_->problem->is_computing(capacity)) {
          loads_[index(cohorts[cohort].slice, capacity)] += amount * column.work;
        }
      });
    }
  }
}

double Bins::server_room(int node) const {
  return lp_->problem->capacities[node].size_of(1 + lp_->further_at(node).most);
}

bool Bins::is_held_by_servers(int node) const {
  const Problem& problem = *lp_->problem;
  const Capacity& row = problem.capacities[node];
  if (server_room(node) == row.size) {
    return false;
  }
  double unused = 0;
  for (int slice = 0; slice < problem.slice_count() && row.is_pooled(); ++slice) {
    const double load =
        slice >= first_slice_ && slice < end_slice_ ? loads_[index(slice, node)] : 0;
    unused += std::max(0.0, problem.pool_of(node).ranges[slice].least * row.size - load);
  }
  return server_room(node) < row.size - unused;
}

std::optional<double> Bins::own_room(int slice, int node) const {
  const Problem& problem = *lp_->problem;
  const Capacity& row = problem.capacities[node];
  const double load = loads_[index(slice, node)];
  const double most = problem.room(slice, node, ledger_->room(slice).share());
  const bool is_capped =
      load > kNearlyAllRoom * most && (!row.is_pooled() || problem.pool_of(node).caps(slice));
  if (is_capped) {
    return most;
  }
  if (is_held_by_servers(node)) {
    return std::nullopt;
  }
  const double least =
      row.is_pooled() ? problem.pool_of(node).ranges[slice].least * row.size : most;
  return !row.is_pooled() || (least > 0 && load <= least) ? std::optional(least) : std::nullopt;
}

double Bins::shared_room(int node) const {
  const Problem& problem = *lp_->problem;
  const Capacity& row = problem.capacities[node];
  const bool by_servers = is_held_by_servers(node);
  double room = by_servers ? server_room(node) : row.size;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    if (slice >= first_slice_ && slice < end_slice_) {
      room -= own_room(slice, node).value_or(ledger_->room(slice).load(node));
    } else if (!by_servers) {
      room -= problem.pool_of(node).ranges[slice].least * row.size;
    }
  }
  return std::max(0.0, room);
}

int Bins::of(int slice, int node) {
  int& bin = bins_[index(slice, node)];
  if (bin != kNone) {
    return bin;
  }
  const std::optional<double> own = own_room(slice, node);
  if (!own && shared_bins_[node] != kNone) {
    return bin = shared_bins_[node];
  }
  bin = static_cast<int>(assignments_->rooms.size());
  shared_bins_[node] = own ? shared_bins_[node] : bin;
  assignments_->rooms.push_back(own ? std::max(0.0, *own - ledger_->room(slice).load(node))
                                    : shared_room(node));
  assignments_->prices.push_back(lp_->prices.slices[slice].duals[node]);
  return bin;
}

}  // namespace jsrin
