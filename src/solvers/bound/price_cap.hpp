#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "indexed/capacity.hpp"

namespace jsrin {

/// At the LP's optimum, a cohort's work fills each site that costs less than its price as far as
/// that site is awake. So those are at most one node's worth awake together. A price far past that
/// comes only from a want of columns, and would have the cohort bid for half the network.
class PriceCap {
 public:
  void clear() {
    sites_.clear();
    awake_ = 0;
  }

  /// Returns the cap, given the sites so far.
  double add(double cost, double awake) {
    sites_.emplace_back(cost, awake);
    std::ranges::push_heap(sites_);
    awake_ += awake;
    while (awake_ - sites_.front().second >= kEnoughAwake) {
      awake_ -= sites_.front().second;
      std::ranges::pop_heap(sites_);
      sites_.pop_back();
    }
    return awake_ >= kEnoughAwake ? sites_.front().first : kInfinity;
  }

 private:
  /// Well above 1, since the LP's point is only near its optimum.
  static constexpr double kEnoughAwake = 2;

  std::vector<std::pair<double, double>>
      sites_;  ///< a heap of costs, each with how far it is awake
  double awake_ = 0;
};

}  // namespace jsrin
