#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// Per unit of rate.
struct LinkEnergy {
  double operator()(const Problem& problem, int link) const { return problem.link_unit_cost(link); }
  bool operator==(const LinkEnergy&) const = default;
};

struct LinkDelay {
  double rate = 0;

  double operator()(const Problem& problem, int link) const {
    return problem.links[link].delay_at(rate);
  }
  bool operator==(const LinkDelay&) const = default;
};

/// The least sum of some weight of links on the way to one destination. It searches outward from
/// there only as far as it is asked, and goes on from there while the aim stays the same.
template <class Weight>
class Homeward {
 public:
  explicit Homeward(const Problem& problem) : problem_(&problem) {}

  /// weight(problem, link) is not negative.
  void aim_at(int destination, Weight weight = {}) {
    if (destination != destination_ || weight != weight_) {
      destination_ = destination;
      weight_ = weight;
      marks_.resize(problem_->nodes.size());
      marks_[destination] = {++search_, 0};
      queue_.assign(1, {0, destination});
    }
  }

  /// kInfinity if no links lead there.
  double from(int node) {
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
    double sum = 0;
  };

  [[nodiscard]] double known(int node) const {
    return marks_[node].search == search_ ? marks_[node].sum : kInfinity;
  }

  void settle_next() {
    std::ranges::pop_heap(queue_, std::greater{});
    const auto [sum, node] = queue_.back();
    queue_.pop_back();
    if (sum > known(node)) {
      return;
    }
    for (const Problem::Arc& arc : problem_->links_into(node)) {
      ++steps_;
      if (const double through = sum + weight_(*problem_, arc.link); through < known(arc.head)) {
        marks_[arc.head] = {search_, through};
        queue_.emplace_back(through, arc.head);
        std::ranges::push_heap(queue_, std::greater{});
      }
    }
  }

  const Problem* problem_;
  int destination_ = kNone;
  Weight weight_{};
  std::uint64_t search_ = 0;
  std::vector<Mark> marks_;
  std::vector<std::pair<double, int>> queue_;
  std::uint64_t steps_ = 0;
};

}  // namespace jsrin
