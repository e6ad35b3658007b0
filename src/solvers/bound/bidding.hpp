#pragma once

#include <span>
#include <utility>
#include <vector>

#include "run/budget.hpp"
#include "solvers/bound/reach.hpp"

namespace jsrin {

/// The sites that some cohorts in a row of one slice would use.
struct Bids {
  int first_cohort;
  int end_cohort;
  Findings findings;  ///< the bound turns each site's `cost` into the linking dual that the cohort
                      ///< would pay
};

/// Where each cohort could have its work done for less than its price, over all routes.
struct Bidding {
  [[nodiscard]] std::span<Bids> of(int slice) {
    return std::span(bids).subspan(ranges[slice].first, ranges[slice].second - ranges[slice].first);
  }

  std::vector<Bids> bids;                                   ///< in order of cohort
  std::vector<int> slices;                                  ///< those that the budget reached
  std::vector<std::pair<std::size_t, std::size_t>> ranges;  ///< [slice]: of `bids`
  /// [cohort]: the price that it pays. No site but those of its bids costs less.
  std::vector<double> service;
  double effort = 0;  ///< about a nanosecond each
};

Bidding find_bids(const WakingLp& lp, const CutsetIndex& cutsets, const Workers& workers,
                  const Budget& budget);

}  // namespace jsrin
