#pragma once

#include <vector>

#include "indexed/solution.hpp"

namespace jsrin {

/// The loads of a solution that is being changed. Threads that change separate regions of one
/// solution each keep a packing of their own.
class Packing {
 public:
  explicit Packing(const Problem& problem);

  /// Counts the loads afresh, which also clears rounding errors. `solution` must stay alive.
  void attach(Solution& solution);

  [[nodiscard]] const Route& route(int user) const { return solution_->routes[user]; }
  [[nodiscard]] std::vector<double>& shares() { return solution_->shares; }
  [[nodiscard]] bool awake(int node) const { return computing_[node] > 0; }

  [[nodiscard]] double node_room(int slice, int node) const {
    return solution_->shares[slice] * problem_->nodes[node].capacity -
           node_load_[slice * node_count_ + node];
  }
  [[nodiscard]] double link_room(int slice, int link) const {
    return solution_->shares[slice] * problem_->links[link].capacity -
           link_load_[slice * link_count_ + link];
  }

  /// Gives a rejected user a route. Returns the change in the objective.
  double admit(int user, std::span<const Hop> route);
  /// Takes away the user's route, if it has one. Returns the change in the objective.
  double reject(int user);

  /// Users of the slice who are at the node or whose route has reached it. The list may repeat
  /// users and keep some that have left.
  [[nodiscard]] const std::vector<int>& visitors(int slice, int node) const {
    return visitors_[slice * node_count_ + node];
  }
  /// Enters the user's route in the lists, apart from the nodes of the route that it had before.
  void list_visits(int user, std::span<const Hop> before);

 private:
  /// Adds the route's loads with `sign` 1, or removes them with -1. Returns the energy involved.
  double book(const Problem::User& user, std::span<const Hop> route, int sign);

  const Problem* problem_;
  Solution* solution_ = nullptr;
  int node_count_;
  int link_count_;
  std::vector<double> node_load_;
  std::vector<double> link_load_;
  std::vector<int> computing_;  ///< [node]: users with work there
  std::vector<std::vector<int>> visitors_;
};

}  // namespace jsrin
