#include "indexed/gates.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "indexed/search_tree.hpp"

namespace jsrin {
namespace {

/// The vertices done so far, linked to their parents, with path compression.
class DoneForest {
 public:
  /// Each vertex is still its own semidominator, and so its own lowest.
  explicit DoneForest(const std::vector<int>& semidominator)
      : semidominator_(semidominator),
        ancestor_(semidominator.size(), kNone),
        lowest_(semidominator) {}

  void link(int vertex, int parent) { ancestor_[vertex] = parent; }

  /// Of the vertex and its ancestors below their root, the one with the lowest semidominator.
  int lowest_above(int vertex) {
    for (int step = vertex; ancestor_[step] != kNone && ancestor_[ancestor_[step]] != kNone;
         step = ancestor_[step]) {
      path_.push_back(step);
    }
    for (; !path_.empty(); path_.pop_back()) {
      const int step = path_.back();
      const int above = ancestor_[step];
      if (semidominator_[lowest_[above]] < semidominator_[lowest_[step]]) {
        lowest_[step] = lowest_[above];
      }
      ancestor_[step] = ancestor_[above];
    }
    return lowest_[vertex];
  }

 private:
  const std::vector<int>& semidominator_;
  std::vector<int> ancestor_;
  std::vector<int> lowest_;
  std::vector<int> path_;
};

/// Lengauer and Tarjan's algorithm.
std::vector<int> immediate_dominators(const SearchTree& tree,
                                      const std::vector<std::vector<Problem::Arc>>& outgoing) {
  std::vector<int> semidominator(tree.size());
  std::iota(semidominator.begin(), semidominator.end(), 0);
  std::vector<int> dominator(tree.size());
  std::vector<std::vector<int>> semidominated(tree.size());
  DoneForest forest(semidominator);
  for (int vertex = tree.size() - 1; vertex > 0; --vertex) {
    const int parent = tree.parent[vertex];
    int lowest = parent;
    for (const Problem::Arc& arc : outgoing[tree.node[vertex]]) {
      if (const int next = tree.vertex_of[arc.head]; next != kNone) {
        lowest = std::min(lowest, semidominator[forest.lowest_above(next)]);
      }
    }
    semidominator[vertex] = lowest;
    semidominated[lowest].push_back(vertex);
    forest.link(vertex, parent);
    for (const int below : std::exchange(semidominated[parent], {})) {
      const int between = forest.lowest_above(below);
      dominator[below] = semidominator[between] < semidominator[below] ? between : parent;
    }
  }
  for (int vertex = 1; vertex < tree.size(); ++vertex) {
    if (dominator[vertex] != semidominator[vertex]) {
      dominator[vertex] = dominator[dominator[vertex]];
    }
  }
  return dominator;
}

}  // namespace

Gates::Gates(const std::vector<Problem::Node>& nodes,
             const std::vector<std::vector<Problem::Arc>>& outgoing,
             const std::vector<std::vector<Problem::Arc>>& incoming)
    : first_(nodes.size()), size_(nodes.size()) {
  const SearchTree tree(nodes, incoming);
  const std::vector<int> dominator = immediate_dominators(tree, outgoing);
  // A vertex always comes after its dominator.
  std::vector<int> size(tree.size(), 1);
  for (int vertex = tree.size() - 1; vertex > 0; --vertex) {
    size[dominator[vertex]] += size[vertex];
  }
  std::vector<int> next_free(tree.size());
  for (int vertex = 1; vertex < tree.size(); ++vertex) {
    const int first = next_free[dominator[vertex]];
    next_free[dominator[vertex]] += size[vertex];
    next_free[vertex] = first + 1;
    first_[tree.node[vertex]] = first;
    size_[tree.node[vertex]] = size[vertex];
  }
}

}  // namespace jsrin
