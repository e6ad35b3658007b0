#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "indexed/uses.hpp"

namespace jsrin {

/// Which of the wakeable capacities have a load, and so pay their fixed cost.
class AwakeSet {
 public:
  /// All asleep.
  explicit AwakeSet(const Problem& problem) : problem_(&problem), users_(problem.wakeable_count) {}

  AwakeSet(const Problem& problem, const Solution& solution) : AwakeSet(problem) {
    for (int user = 0; user < problem.user_count(); ++user) {
      add(problem.users[user], solution.routes[user]);
    }
  }

  [[nodiscard]] bool contains(int capacity) const { return users_[capacity] > 0; }
  [[nodiscard]] int count() const {
    return static_cast<int>(std::ssize(users_) - std::ranges::count(users_, 0));
  }
  [[nodiscard]] int users_on(int capacity) const { return users_[capacity]; }
  /// What it costs to load it at all.
  [[nodiscard]] double waking_cost(int capacity) const {
    return contains(capacity) ? 0 : problem_->capacities[capacity].fixed_cost;
  }
  [[nodiscard]] double activation() const {
    double total = 0;
    for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
      total += contains(capacity) ? problem_->capacities[capacity].fixed_cost : 0;
    }
    return total;
  }

  /// Returns the activation of what wakes for the route.
  double add(const Problem::User& user, std::span<const Hop> route) {
    double activation = 0;
    for_each_use(*problem_, user, route, [&](int capacity, double /*amount*/) {
      if (capacity < problem_->wakeable_count) {
        activation += waking_cost(capacity);
        ++users_[capacity];
      }
    });
    return activation;
  }

  /// Returns the activation of what falls asleep without the route.
  double remove(const Problem::User& user, std::span<const Hop> route) {
    double activation = 0;
    for_each_use(*problem_, user, route, [&](int capacity, double /*amount*/) {
      if (capacity < problem_->wakeable_count) {
        --users_[capacity];
        activation += waking_cost(capacity);
      }
    });
    return activation;
  }

  bool operator==(const AwakeSet&) const = default;

 private:
  const Problem* problem_;
  std::vector<int> users_;  ///< [wakeable capacity]
};

}  // namespace jsrin
