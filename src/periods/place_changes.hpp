#pragma once

#include <vector>

#include "io/tables/timed_readers.hpp"
#include "periods/sweep_line.hpp"

namespace jsrin {

/// Whether these are clock times within one day.
bool comes_back_daily(const Moments& moments);

/// The figures of the nodes, or of the links, over time.
class ChangingPlaces {
 public:
  /// `shift` takes the table's times to the timeline's clock. Clock times come back on each of
  /// `days` days.
  ChangingPlaces(ItemKind kind, PlaceChanges changes, double shift, std::size_t days);

  /// On the timeline's clock.
  [[nodiscard]] const std::vector<double>& times() const { return times_; }

  /// Whether energy is multiplied by a price or the like, and so is no longer in its unit.
  [[nodiscard]] bool weighs_energy() const;

  /// Each figure gets the last value that a row gives it during the period.
  void apply(Interval period, InstanceData& data);

 private:
  ItemKind kind_;
  std::vector<PlaceChange> rows_;
  std::vector<double> times_;
  SweepLine line_;
};

}  // namespace jsrin
