#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "solvers/search/regions.hpp"
#include "solvers/search/shortlists.hpp"

namespace jsrin {

/// Shows the way to a node that a move wakes, which the guide does not know of.
class Beacon {
 public:
  explicit Beacon(const Problem& problem) : problem_(&problem), marks_(problem.nodes.size()) {}

  /// Finds the `count` nodes that reach `node` with the least link energy.
  void light(int node, int count, const Shortlists& shortlists, const Region& region);
  void put_out() {
    ++lighting_;
    node_ = kNone;
  }

  /// kNone if it is out.
  [[nodiscard]] int node() const { return node_; }
  /// Per unit of rate; kInfinity from a node that was not found.
  [[nodiscard]] double energy_from(int node) const {
    return marks_[node].lighting == lighting_ ? marks_[node].energy : kInfinity;
  }
  /// The nearest first.
  [[nodiscard]] std::span<const int> found() const { return found_; }
  /// Arcs looked at so far.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  struct Mark {
    std::uint64_t lighting = 0;
    double energy = 0;
  };

  const Problem* problem_;
  int node_ = kNone;
  std::uint64_t lighting_ = 1;
  std::vector<Mark> marks_;
  std::vector<int> found_;
  std::vector<std::pair<double, int>> queue_;
  std::uint64_t steps_ = 0;
};

}  // namespace jsrin
