#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "indexed/uses.hpp"

namespace jsrin {

/// Which of the wakeable capacities have a load, and how many of their servers that keeps awake.
class AwakeSet {
 public:
  /// All asleep.
  explicit AwakeSet(const Problem& problem) : problem_(&problem), rows_(problem.wakeable_count) {}

  AwakeSet(const Problem& problem, const Solution& solution) : AwakeSet(problem) {
    for (int user = 0; user < problem.user_count(); ++user) {
      add(problem.users[user], solution.routes[user]);
    }
  }

  [[nodiscard]] bool contains(int capacity) const { return rows_[capacity].users > 0; }
  [[nodiscard]] int count() const {
    return static_cast<int>(
        std::ranges::count_if(rows_, [](const Row& row) { return row.users > 0; }));
  }
  [[nodiscard]] int users_on(int capacity) const { return rows_[capacity].users; }
  /// Of all slices.
  [[nodiscard]] double load(int capacity) const { return rows_[capacity].load; }
  [[nodiscard]] int servers(int capacity) const { return rows_[capacity].servers; }

  /// The servers that it needs for this much more load.
  [[nodiscard]] int servers_with(int capacity, double amount) const {
    const Capacity& given = problem_->capacities[capacity];
    return given.has_servers() ? given.servers_for(load(capacity) + amount) : 1;
  }

  /// What it costs to load it at all.
  [[nodiscard]] double waking_cost(int capacity) const {
    return contains(capacity) ? 0 : problem_->capacities[capacity].fixed_cost;
  }

  /// The activation that an amount above 0 adds, if at least `paid` servers cost nothing more.
  [[nodiscard]] double cost_of_adding(int capacity, double amount, int paid = 0) const {
    const int before = std::max(paid, servers(capacity));
    const Capacity& given = problem_->capacities[capacity];
    if (!given.has_servers()) {
      return before > 0 ? 0 : given.fixed_cost;
    }
    const int after = servers_with(capacity, amount);
    return after > before ? given.activation(after) - given.activation(before) : 0;
  }

  /// The same for an amount that comes after an earlier one, which is not booked and may be 0.
  [[nodiscard]] double cost_of_adding_more(int capacity, double earlier, double amount,
                                           int paid = 0) const {
    return cost_of_adding(capacity, earlier + amount, paid) -
           (earlier > 0 ? cost_of_adding(capacity, earlier, paid) : 0);
  }

  /// What wakes for a crossing of the link that did not for one of `previous`, which may be kNone.
  /// cost_of(use) is for each use of a row that sleeps.
  template <class Cost>
  [[nodiscard]] double cost_of_crossing(int previous, int link, Cost cost_of) const {
    double cost = 0;
    if (problem_->wakes_links && link != kNone) {
      for (const CapacityUse& use : problem_->uses_of(link)) {
        cost += waking_cost(use.capacity) > 0 && !problem_->is_used_by(previous, use.capacity)
                    ? cost_of(use)
                    : 0;
      }
    }
    return cost;
  }
  [[nodiscard]] double cost_of_crossing(int previous, int link) const {
    return cost_of_crossing(previous, link,
                            [&](CapacityUse use) { return waking_cost(use.capacity); });
  }

  /// The activation that the links of a walk add, with each row once.
  [[nodiscard]] double cost_of_links(const Problem::User& user, std::span<const Hop> walk) const {
    double cost = 0;
    if (problem_->wakes_links) {
      for (const CapacityUse& use : total_uses(*problem_, user, walk)) {
        cost += !problem_->is_computing(use.capacity) && use.capacity < problem_->wakeable_count
                    ? waking_cost(use.capacity)
                    : 0;
      }
    }
    return cost;
  }

  [[nodiscard]] double activation() const {
    double total = 0;
    for (int capacity = 0; capacity < problem_->wakeable_count; ++capacity) {
      total += problem_->capacities[capacity].activation(servers(capacity));
    }
    return total;
  }

  /// Returns the activation of what wakes for the route.
  double add(const Problem::User& user, std::span<const Hop> route) { return book(user, route, 1); }

  /// Returns the activation of what falls asleep without the route.
  double remove(const Problem::User& user, std::span<const Hop> route) {
    return -book(user, route, -1);
  }

  bool operator==(const AwakeSet&) const = default;

 private:
  struct Row {
    int users = 0;
    int servers = 0;
    double load = 0;

    /// Loads differ by rounding.
    bool operator==(const Row& other) const {
      return users == other.users && servers == other.servers;
    }
  };

  double book(const Problem::User& user, std::span<const Hop> route, int times) {
    double activation = 0;
    for_each_use(*problem_, user, route, [&](int capacity, double amount) {
      if (capacity >= problem_->wakeable_count) {
        return;
      }
      Row& row = rows_[capacity];
      row.users += times;
      row.load = row.users > 0 ? row.load + times * amount : 0;
      if (const int servers = row.users > 0 ? servers_with(capacity, 0) : 0;
          servers != row.servers) {
        const Capacity& given = problem_->capacities[capacity];
        activation += given.activation(servers) - given.activation(row.servers);
        row.servers = servers;
      }
    });
    return activation;
  }

  const Problem* problem_;
  std::vector<Row> rows_;  ///< [wakeable capacity]
};

}  // namespace jsrin
