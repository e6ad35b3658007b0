#pragma once

#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// Tells which nodes lie on every path from another node to the clouds (post-dominators).
class Gates {
 public:
  /// `incoming` lists the tails of each node's arcs. Takes time in arcs × log(nodes).
  Gates(const std::vector<Problem::Node>& nodes,
        const std::vector<std::vector<Problem::Arc>>& outgoing,
        const std::vector<std::vector<Problem::Arc>>& incoming);

  /// For two nodes that reach a cloud: whether all paths from `node` pass `gate`.
  [[nodiscard]] bool guards(int gate, int node) const {
    return first_[gate] <= first_[node] && first_[node] < first_[gate] + size_[gate];
  }

 private:
  /// [node]: its subtree of the post-dominator tree, as a range of positions in preorder.
  std::vector<int> first_;
  std::vector<int> size_;
};

}  // namespace jsrin
