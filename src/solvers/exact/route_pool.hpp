#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "indexed/solution.hpp"
#include "model/tolerances.hpp"

namespace jsrin {

/// Routes of a group's users, each with its work placed, in one flat list.
class RoutePool {
 public:
  void clear() {
    items_.clear();
    hops_.clear();
  }

  void add(int member, std::span<const Hop> route) {
    items_.push_back({member, static_cast<std::uint32_t>(hops_.size())});
    hops_.insert(hops_.end(), route.begin(), route.end());
  }

  [[nodiscard]] int size() const { return static_cast<int>(items_.size()); }
  /// The user's position among the group's users.
  [[nodiscard]] int member(int item) const { return items_[item].member; }
  [[nodiscard]] std::span<const Hop> route(int item) const {
    const std::size_t end = item + 1 < size() ? items_[item + 1].start : hops_.size();
    return {hops_.data() + items_[item].start, hops_.data() + end};
  }
  [[nodiscard]] std::size_t bytes() const {
    return sizeof(Item) * items_.size() + sizeof(Hop) * hops_.size();
  }

 private:
  struct Item {
    int member;
    std::uint32_t start;
  };
  std::vector<Item> items_;
  std::vector<Hop> hops_;
};

/// A solution of a group's relaxation: routes with weights that sum to at most 1 for each user.
struct FractionalSolution {
  RoutePool routes;             ///< in order of member
  std::vector<double> weights;  ///< [route], each above kTrace

  void clear() {
    routes.clear();
    weights.clear();
  }

  struct Part {
    int item;
    double weight;
  };
  /// Becomes these routes of the pool. It reorders them.
  void assign(const RoutePool& pool, std::span<Part> parts) {
    std::ranges::sort(
        parts, {}, [&](const Part& part) { return std::pair(pool.member(part.item), part.item); });
    clear();
    for (const auto& [item, weight] : parts) {
      if (weight > kTrace) {
        routes.add(pool.member(item), pool.route(item));
        weights.push_back(weight);
      }
    }
  }
};

}  // namespace jsrin
