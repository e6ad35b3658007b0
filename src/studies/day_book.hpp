#pragma once

#include <utility>
#include <vector>

#include "jsrin/check.hpp"
#include "jsrin/timeline.hpp"
#include "model/resource_sites.hpp"

namespace jsrin {

/// What the checker counts of a valid plan.
struct PlanCount {
  Verdict verdict;
  std::vector<bool> admitted;  ///< [user]
};

/// Enters each period's plan in a timeline's rows, frames and sums. Apart from the rows, its memory
/// does not grow with the periods.
class DayBook {
 public:
  /// `day` must stay alive, and have its network.
  DayBook(Timeline& day, std::size_t periods);

  void enter(const Period& period, const Plan& plan, const PlanCount& count, double seconds);
  /// Draws the sums.
  void close();

 private:
  void add_frame(const Instance& instance, const Plan& plan, const PlanCount& count);

  Timeline* day_;
  std::size_t periods_per_frame_;
  double margin_ = 0;  ///< of the bounds over the objectives, times the lengths
  double widest_gap_ = 0;
  bool all_bounded_ = true;
  double energy_of_load_ = 0;       ///< all but the activation, times the lengths
  std::vector<double> activation_;  ///< [node, then link, then resource]: if it were always awake
  std::pair<double, double> peak_demand_{-1, 0};  ///< the work, and without any the bandwidth
  std::vector<double> peak_awake_;                ///< likewise: the part of it, or of its servers
  std::vector<bool> node_has_capacity_;           ///< in some period
  std::vector<bool> link_has_capacity_;
  std::vector<bool> resource_has_capacity_;
  ResourceSites sites_;
};

}  // namespace jsrin
