#include "indexed/search_tree.hpp"

#include <utility>

namespace jsrin {

SearchTree::SearchTree(const std::vector<Problem::Node>& nodes,
                       const std::vector<std::vector<Problem::Arc>>& incoming, bool backwards)
    : vertex_of(nodes.size(), kNone) {
  std::vector<std::pair<int, int>> waiting;
  for (int cloud = 0; cloud < std::ssize(nodes); ++cloud) {
    if (nodes[cloud].cloud) {
      waiting.emplace_back(cloud, 0);
    }
  }
  while (!waiting.empty()) {
    const auto [found, from] = waiting.back();
    waiting.pop_back();
    if (vertex_of[found] == kNone) {
      vertex_of[found] = size();
      node.push_back(found);
      parent.push_back(from);
      const std::vector<Problem::Arc>& arcs = incoming[found];
      for (std::size_t index = 0; index < arcs.size(); ++index) {
        waiting.emplace_back(arcs[backwards ? arcs.size() - 1 - index : index].head,
                             vertex_of[found]);
      }
    }
  }
}

}  // namespace jsrin
