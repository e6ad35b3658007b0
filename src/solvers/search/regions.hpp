#pragma once

#include <span>
#include <vector>

#include "indexed/problem.hpp"
#include "support/random.hpp"

namespace jsrin {

/// The nodes that one thread may use.
struct Region {
  std::span<const int> of_node;  ///< empty if the region is the whole network
  int number = 0;

  [[nodiscard]] bool is_whole() const { return of_node.empty(); }
  [[nodiscard]] bool holds(int node) const { return is_whole() || of_node[node] == number; }
};

/// Cuts the network at random into `count` compact regions with about equally many users. Returns
/// each node's region.
std::vector<int> draw_regions(const Problem& problem, int count, Random& random);

}  // namespace jsrin
