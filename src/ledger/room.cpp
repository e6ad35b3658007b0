#include "ledger/room.hpp"

namespace jsrin {

double Room::least_share() const {
  double share = 0;
  for (int capacity = 0; capacity < problem_->capacity_count(); ++capacity) {
    if (load_[capacity] > 0 && !problem_->capacities[capacity].is_pooled()) {
      share = std::max(share, load_[capacity] / problem_->capacities[capacity].size);
    }
  }
  return share;
}

double Room::balance_in_pool(int capacity, double margin) const {
  const Capacity& row = problem_->capacities[capacity];
  const Pool& pool = problem_->pools[row.pool];
  const auto [least, most] = pool.ranges[slice_];
  const double others = pools_ == nullptr ? 0 : (*pools_)[capacity] - above_minimum(capacity);
  const double open = std::max(0.0, pool.part * row.size - (1 - margin) * others);
  return std::min(most * row.size, least * row.size + open) - load_[capacity];
}

void Room::book_in_pool(int capacity, double amount) {
  if (!problem_->capacities[capacity].is_pooled()) {
    load_[capacity] += amount;
    return;
  }
  const double before = above_minimum(capacity);
  load_[capacity] += amount;
  (*pools_)[capacity] += above_minimum(capacity) - before;
}

void Room::lift_link_limits() {
  // Finite, since holds() takes a part of the load.
  std::fill(load_.begin() + problem_->first_resource, load_.begin() + problem_->first_supply,
            -kLimitless);
}

int Room::first_shortage(const Problem::User& user, std::span<const Hop> route) const {
  for (const auto& [capacity, amount] : total_uses(*problem_, user, route)) {
    if (!within(amount, left(capacity))) {
      return capacity;
    }
  }
  return kNone;
}

}  // namespace jsrin
