#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// The least link energy to one destination, for a unit of rate. It searches outward from there
/// only as far as it is asked, and goes on from there while the destination stays the same.
class Homeward {
 public:
  explicit Homeward(const Problem& problem) : problem_(&problem) {}

  void aim_at(int destination) {
    if (std::exchange(destination_, destination) != destination) {
      marks_.resize(problem_->nodes.size());
      marks_[destination] = {++search_, 0};
      queue_.assign(1, {0, destination});
    }
  }

  /// kInfinity if no links lead there.
  double energy_from(int node) {
    while (!queue_.empty() && queue_.front().first < known(node)) {
      settle_next();
    }
    return known(node);
  }

  /// Arcs looked at so far.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

 private:
  struct Mark {
    std::uint64_t search = 0;
    double energy = 0;
  };

  [[nodiscard]] double known(int node) const {
    return marks_[node].search == search_ ? marks_[node].energy : kInfinity;
  }

  void settle_next() {
    std::ranges::pop_heap(queue_, std::greater{});
    const auto [energy, node] = queue_.back();
    queue_.pop_back();
    if (energy > known(node)) {
      return;
    }
    for (const Problem::Arc& arc : problem_->links_into(node)) {
      ++steps_;
      if (const double through = energy + problem_->link_unit_cost(arc.link);
          through < known(arc.head)) {
        marks_[arc.head] = {search_, through};
        queue_.emplace_back(through, arc.head);
        std::ranges::push_heap(queue_, std::greater{});
      }
    }
  }

  const Problem* problem_;
  int destination_ = kNone;
  std::uint64_t search_ = 0;
  std::vector<Mark> marks_;
  std::vector<std::pair<double, int>> queue_;
  std::uint64_t steps_ = 0;
};

}  // namespace jsrin
