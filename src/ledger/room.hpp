#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "indexed/uses.hpp"

namespace jsrin {

/// What one slice has booked on each capacity, and has left there.
class Room {
 public:
  Room(const Problem& problem, double share)
      : problem_(&problem), share_(share), load_(problem.capacities.size()) {}

  [[nodiscard]] double share() const { return share_; }
  void set_share(double share) { share_ = share; }

  [[nodiscard]] double load(int capacity) const { return load_[capacity]; }
  /// Never negative. What rounding leaves of a full capacity is not room.
  [[nodiscard]] double left(int capacity) const {
    const double room = balance(capacity);
    return room > kSumNoise * load_[capacity] ? room : 0;
  }
  [[nodiscard]] bool carries(int link, double rate) const {
    return within(rate, problem_->most_rate(link, [&](int capacity) { return balance(capacity); }));
  }

  /// Whether the route fits as well. One that fills a node to the brim does, whatever the order of
  /// the sums.
  [[nodiscard]] bool holds(const Problem::User& user, std::span<const Hop> route) const {
    return all_uses(*problem_, user, route, [&](int capacity, double amount) {
      return within(amount, balance(capacity) + kRounding * load_[capacity]);
    });
  }
  /// Whether something that the route uses is booked past its room by more than this part of its
  /// load.
  [[nodiscard]] bool is_overbooked(const Problem::User& user, std::span<const Hop> route,
                                   double margin) const {
    return !all_uses(*problem_, user, route, [&](int capacity, double /*amount*/) {
      return !(balance(capacity) < -margin * load_[capacity]);
    });
  }
  /// The least share that holds all that is booked.
  [[nodiscard]] double least_share() const;

  /// Adds the route's loads `times` times; -1 takes them off again.
  void book(const Problem::User& user, std::span<const Hop> route, double times = 1) {
    for_each_use(*problem_, user, route,
                 [&](int capacity, double amount) { load_[capacity] += times * amount; });
  }
  void clear() { std::ranges::fill(load_, 0); }

  /// For asking what would fit if these had no limit.
  void lift_limit(int capacity) { load_[capacity] = -kInfinity; }
  void lift_link_limits();

 private:
  /// Negative where it is overbooked.
  [[nodiscard]] double balance(int capacity) const {
    return problem_->capacities[capacity].room(share_) - load_[capacity];
  }

  const Problem* problem_;
  double share_;
  std::vector<double> load_;  ///< [capacity]
};

}  // namespace jsrin
