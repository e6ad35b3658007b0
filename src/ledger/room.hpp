#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "indexed/uses.hpp"

namespace jsrin {

/// [capacity]: what all slices together have booked above their minimums. Empty without pools.
using PoolLoads = std::vector<double>;

inline PoolLoads no_pool_loads(const Problem& problem) {
  return PoolLoads(problem.has_pools() ? problem.capacities.size() : 0);
}

/// What one slice has booked on each capacity, and has left there.
class Room {
 public:
  /// The rooms of one plan's slices have the same `pools`, which must stay alive. Without them the
  /// slice is alone on the network.
  Room(const Problem& problem, int slice, double share, PoolLoads* pools = nullptr)
      : problem_(&problem),
        slice_(slice),
        may_use_pools_(problem.has_pools() && slice != kNone),
        share_(share),
        pools_(problem.has_pools() ? pools : nullptr),
        load_(problem.capacities.size()) {}

  /// The most that the slice can have in any plan.
  static Room widest(const Problem& problem, int slice) {
    return {problem, slice, problem.slices[slice].max_share};
  }
  /// For all slices together, as if there were no quotas.
  static Room undivided(const Problem& problem) { return {problem, kNone, 1}; }

  [[nodiscard]] double share() const { return share_; }
  void set_share(double share) { share_ = share; }

  [[nodiscard]] double load(int capacity) const { return load_[capacity]; }
  /// What it draws from a capacity's pool.
  [[nodiscard]] double above_minimum(int capacity) const {
    const double least = problem_->pool_of(capacity).ranges[slice_].least;
    return std::max(0.0, load_[capacity] - least * problem_->capacities[capacity].size);
  }

  /// Never negative. What rounding leaves of a full capacity is not room.
  [[nodiscard]] double left(int capacity) const {
    const double room = balance(capacity, -kSumNoise);
    return room > kSumNoise * load_[capacity] ? room : 0;
  }
  [[nodiscard]] bool carries(int link, double rate) const {
    return within(rate, problem_->most_rate(link, [&](int capacity) { return balance(capacity); }));
  }

  /// Whether the route fits as well. One that fills a node to the brim does, whatever the order of
  /// the sums.
  [[nodiscard]] bool holds(const Problem::User& user, std::span<const Hop> route) const {
    return all_uses(*problem_, user, route, [&](int capacity, double amount) {
      return within(amount, balance(capacity, kRounding) + kRounding * load_[capacity]);
    });
  }
  /// A capacity that lacks room for the route, or kNone.
  [[nodiscard]] int first_shortage(const Problem::User& user, std::span<const Hop> route) const;

  /// Whether something that the route uses is booked past its room by more than this part of its
  /// load.
  [[nodiscard]] bool is_overbooked(const Problem::User& user, std::span<const Hop> route,
                                   double margin) const {
    return !all_uses(*problem_, user, route, [&](int capacity, double /*amount*/) {
      return !(balance(capacity, margin) < -margin * load_[capacity]);
    });
  }
  /// The least global share that holds all that is booked.
  [[nodiscard]] double least_share() const;

  /// Adds the route's loads `times` times; -1 takes them off again.
  void book(const Problem::User& user, std::span<const Hop> route, double times = 1) {
    for_each_use(*problem_, user, route, [&](int capacity, double amount) {
      if (pools_ == nullptr) {
        load_[capacity] += times * amount;
      } else {
        book_in_pool(capacity, times * amount);
      }
    });
  }
  /// The pools are to be cleared with all their rooms.
  void clear() { std::ranges::fill(load_, 0); }

  /// For asking what would fit if these had no limit.
  void lift_limit(int capacity) { load_[capacity] = -kInfinity; }
  /// Resources too.
  void lift_link_limits();

 private:
  /// Negative where it is overbooked. What other slices take of a pool counts for `margin` less.
  [[nodiscard]] double balance(int capacity, double margin = 0) const {
    const Capacity& row = problem_->capacities[capacity];
    return may_use_pools_ && row.is_pooled() ? balance_in_pool(capacity, margin)
                                             : share_ * row.size - load_[capacity];
  }

  // Out of line, they leave their callers small enough to be inlined into route searches.
  [[nodiscard, gnu::noinline, gnu::pure]] double balance_in_pool(int capacity, double margin) const;
  [[gnu::noinline]] void book_in_pool(int capacity, double amount);

  const Problem* problem_;
  int slice_;
  bool may_use_pools_;
  double share_;
  PoolLoads* pools_;
  std::vector<double> load_;  ///< [capacity]
};

}  // namespace jsrin
