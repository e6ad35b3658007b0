#pragma once

#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// A depth-first search against the arcs, from a root that stands for all clouds. Vertices are
/// numbered in the order found, the root as 0. So a node comes after some node that it has an arc
/// to, and near numbers are near nodes.
struct SearchTree {
  /// `incoming` lists the tails of each node's arcs. `backwards` takes them in the other order.
  SearchTree(const std::vector<Problem::Node>& nodes,
             const std::vector<std::vector<Problem::Arc>>& incoming, bool backwards = false);

  [[nodiscard]] int size() const { return static_cast<int>(node.size()); }

  std::vector<int> vertex_of;  ///< [node]; kNone for one that reaches no cloud
  std::vector<int> node{kNone};
  std::vector<int> parent{kNone};
};

}  // namespace jsrin
