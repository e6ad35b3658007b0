#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "indexed/problem.hpp"

namespace jsrin {

/// A bit for each slice.
using SliceSet = std::uint64_t;
inline constexpr SliceSet kAllSlices = ~SliceSet{0};

inline SliceSet only(int slice) {
  return SliceSet{1} << slice;
}

inline bool has_slice(SliceSet slices, int slice) {
  return slices == kAllSlices || (slices & only(slice)) != 0;
}

/// The load of some of a group's slices on one capacity. A pool holds if, for every set of slices,
/// that is at most their minimums and the pool together. Few of those rows ever bind.
struct LoadRow {
  int capacity;
  SliceSet slices = kAllSlices;
  /// A user of any other slice counts too, with the work that it alone has above its slice's
  /// minimum. Else a small part of each user would fill the minimums on all nodes.
  bool counts_others = false;

  bool operator==(const LoadRow&) const = default;
};

/// The part of the row's capacity that its slices may have together, at a share of 1.
double part_for(const Problem& problem, LoadRow row);

/// The slice's minimum on a capacity with a pool.
inline double reserve_of(const Problem& problem, int slice, int capacity) {
  return problem.pool_of(capacity).ranges[slice].least * problem.capacities[capacity].size;
}

/// What one user's load counts for in the row.
inline double counted_in(const Problem& problem, LoadRow row, int slice, double amount) {
  if (has_slice(row.slices, slice)) {
    return amount;
  }
  return row.counts_others ? std::max(0.0, amount - reserve_of(problem, slice, row.capacity)) : 0;
}

/// Adds up one group's loads, and finds the rows that they come nearest to breaking.
class GroupLoads {
 public:
  explicit GroupLoads(const Problem& problem);

  /// For a user who has this amount with this weight.
  void add(int slice, int capacity, double amount, double weight = 1) {
    if (weight * amount > 0) {
      if (totals_[capacity] == 0) {
        loaded_.push_back(capacity);
      }
      totals_[capacity] += weight * amount;
      if (!by_slice_.empty() && problem_->capacities[capacity].is_divided) {
        SliceLoad& own = by_slice_[index(slice, capacity)];
        own.whole += weight * amount;
        own.above_reserve +=
            weight * counted_in(*problem_, {capacity, 0, counts_others(capacity)}, slice, amount);
      }
    }
  }

  struct Load {
    LoadRow row;
    double amount;
  };

  /// If these rows hold, all do. It forgets the loads, and the list lasts until the next call.
  const std::vector<Load>& take_tightest();

 private:
  struct SliceLoad {
    double whole = 0;
    double above_reserve = 0;  ///< user by user
  };
  [[nodiscard]] std::size_t index(int slice, int capacity) const {
    return static_cast<std::size_t>(capacity) * problem_->slices.size() + slice;
  }
  [[nodiscard]] bool counts_others(int capacity) const {
    return has_reserve_rows_ && problem_->is_computing(capacity);
  }
  void list_pool_rows(int capacity);

  const Problem* problem_;
  bool has_reserve_rows_;
  std::vector<double> totals_;       ///< [capacity]
  std::vector<SliceLoad> by_slice_;  ///< [index]; empty without pools
  std::vector<int> loaded_;
  std::vector<Load> tightest_;
};

}  // namespace jsrin
