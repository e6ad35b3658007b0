#pragma once

#include <vector>

#include "jsrin/check.hpp"
#include "jsrin/timeline.hpp"
#include "model/resource_sites.hpp"
#include "studies/energy_book.hpp"

namespace jsrin {

/// Enters each period's plan in a timeline's rows, frames and sums. Apart from the rows, its memory
/// does not grow with the periods.
class DayBook {
 public:
  /// `day` must stay alive, and have what an EnergyBook needs.
  DayBook(Timeline& day, std::size_t periods);

  void enter(const Period& period, const Plan& plan, const PlanCount& count, double seconds);
  /// Draws the sums.
  void close();
  [[nodiscard]] const EnergyBook& energy() const { return energy_; }

 private:
  void add_frame(const Instance& instance, const Plan& plan, const PlanCount& count);

  Timeline* day_;
  std::size_t periods_per_frame_;
  double margin_ = 0;  ///< of the bounds over the objectives, times the lengths
  double widest_gap_ = 0;
  bool all_bounded_ = true;
  EnergyBook energy_;
  std::vector<bool> node_has_capacity_;  ///< in some period
  std::vector<bool> link_has_capacity_;
  std::vector<bool> resource_has_capacity_;
  ResourceSites sites_;
};

}  // namespace jsrin
