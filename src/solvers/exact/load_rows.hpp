#pragma once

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

  bool operator==(const LoadRow&) const = default;
};

/// The part of the row's capacity that its slices may have together, at a share of 1.
double part_for(const Problem& problem, LoadRow row);

/// Adds up one group's loads, and finds the rows that they come nearest to breaking.
class GroupLoads {
 public:
  explicit GroupLoads(const Problem& problem);

  void add(int slice, int capacity, double amount) {
    if (amount > 0) {
      if (totals_[capacity] == 0) {
        loaded_.push_back(capacity);
      }
      totals_[capacity] += amount;
      if (!by_slice_.empty()) {
        by_slice_[index(slice, capacity)] += amount;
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
  [[nodiscard]] std::size_t index(int slice, int capacity) const {
    return static_cast<std::size_t>(capacity) * problem_->slices.size() + slice;
  }
  void list_pool_rows(int capacity);

  const Problem* problem_;
  std::vector<double> totals_;    ///< [capacity]
  std::vector<double> by_slice_;  ///< [index]; empty without pools
  std::vector<int> loaded_;
  std::vector<Load> tightest_;
};

}  // namespace jsrin
