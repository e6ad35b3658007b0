#pragma once

#include <algorithm>
#include <span>
#include <utility>
#include <vector>

#include "solvers/search/busy_hops.hpp"

namespace jsrin {

/// For each node, the users who are at it or whose route has reached it. A list may repeat users
/// and keep some that have left.
class Visitors {
 public:
  explicit Visitors(const Problem& problem)
      : problem_(&problem),
        groups_(std::min(problem.group_count(), kMostGroups)),
        lists_(groups_ * problem.nodes.size()),
        is_listed_(problem.nodes.size()) {}

  /// Slices share lists if there are many, or if they have pools. Those from 0 up to this number
  /// have one each.
  [[nodiscard]] int groups() const { return groups_; }
  [[nodiscard]] const std::vector<int>& of(int slice, int node) const {
    return lists_[index(slice, node)];
  }

  template <class Predicate>
  void list_afresh(const Solution& solution, Predicate is_wanted) {
    for (std::vector<int>& users : lists_) {
      users.clear();
    }
    for (int position = 0; position < problem_->user_count(); ++position) {
      if (const Problem::User& user = problem_->users[position];
          user.has_path && is_wanted(position)) {
        lists_[index(user.slice, user.node)].push_back(position);
        list_route(position, solution.routes[position], {});
      }
    }
  }

  /// Enters the user's route, apart from the nodes of the one that it had before.
  void list_route(int user, std::span<const Hop> route, std::span<const Hop> earlier) {
    const Problem::User& listed = problem_->users[user];
    mark(listed, earlier, 1);
    for_each_busy_hop(*problem_, listed, route, [&](const Hop& hop) {
      if (std::exchange(is_listed_[hop.node], 1) == 0) {
        lists_[index(listed.slice, hop.node)].push_back(user);
      }
    });
    mark(listed, earlier, 0);
    mark(listed, route, 0);
  }

 private:
  /// Keeps the memory in proportion to the nodes.
  static constexpr int kMostGroups = 16;

  [[nodiscard]] std::size_t index(int slice, int node) const {
    return static_cast<std::size_t>(node) * groups_ + (slice < groups_ ? slice : slice % groups_);
  }
  void mark(const Problem::User& user, std::span<const Hop> route, char value) {
    is_listed_[user.node] = value;
    for_each_busy_hop(*problem_, user, route,
                      [&](const Hop& hop) { is_listed_[hop.node] = value; });
  }

  const Problem* problem_;
  int groups_;
  std::vector<std::vector<int>> lists_;
  std::vector<char> is_listed_;
};

}  // namespace jsrin
