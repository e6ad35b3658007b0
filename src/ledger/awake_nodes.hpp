#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "indexed/solution.hpp"

namespace jsrin {

/// Which nodes compute, and so pay their activation.
class AwakeNodes {
 public:
  /// All asleep.
  explicit AwakeNodes(const Problem& problem)
      : problem_(&problem), computing_(problem.nodes.size()) {}

  AwakeNodes(const Problem& problem, const Solution& solution) : AwakeNodes(problem) {
    for (const Route& route : solution.routes) {
      add(route);
    }
  }

  [[nodiscard]] bool contains(int node) const { return computing_[node] > 0; }
  [[nodiscard]] int count() const {
    return static_cast<int>(std::ssize(computing_) - std::ranges::count(computing_, 0));
  }
  /// The number of users with work there.
  [[nodiscard]] int users_on(int node) const { return computing_[node]; }
  /// What it costs to compute there at all.
  [[nodiscard]] double waking_cost(int node) const {
    return contains(node) ? 0 : problem_->nodes[node].activation;
  }
  [[nodiscard]] double activation() const {
    double total = 0;
    for (int node = 0; node < problem_->node_count(); ++node) {
      total += contains(node) ? problem_->nodes[node].activation : 0;
    }
    return total;
  }

  /// Returns the activation of the nodes that wake for the route.
  double add(std::span<const Hop> route) {
    double activation = 0;
    for (const Hop& hop : route) {
      if (hop.work > 0) {
        activation += waking_cost(hop.node);
        ++computing_[hop.node];
      }
    }
    return activation;
  }

  /// Returns the activation of the nodes that fall asleep without the route.
  double remove(std::span<const Hop> route) {
    double activation = 0;
    for (const Hop& hop : route) {
      if (hop.work > 0) {
        --computing_[hop.node];
        activation += waking_cost(hop.node);
      }
    }
    return activation;
  }

 private:
  const Problem* problem_;
  std::vector<int> computing_;
};

}  // namespace jsrin
