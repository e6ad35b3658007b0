#pragma once

#include <vector>

#include "io/tables/timed_readers.hpp"
#include "periods/sweep_line.hpp"
#include "periods/timeline_clock.hpp"

namespace jsrin {

/// Whether these are clock times within one day.
bool comes_back_daily(const Moments& moments);

/// The figures of the nodes, or of the links, over time.
class ChangingPlaces {
 public:
  /// Clock times come back on each day until `end`.
  ChangingPlaces(ItemKind kind, PlaceChanges changes, const TimelineClock& clock, double end);

  /// On the timeline's clock.
  [[nodiscard]] const std::vector<double>& times() const { return times_; }
  [[nodiscard]] const std::vector<Stay>& stays() const { return line_.stays(); }

  /// Whether energy is multiplied by a price or the like, and so is no longer in its unit.
  [[nodiscard]] bool weighs_energy() const;

  /// Energy and activation get their means over the period, and any other figure the last value
  /// that a row gives it there.
  void apply(Interval period, InstanceData& data) { apply(rows_, period, data); }
  /// The same, but for the factors on energy.
  void apply_unpriced(Interval period, InstanceData& data);

 private:
  void apply(const std::vector<PlaceChange>& rows, Interval period, InstanceData& data);

  ItemKind kind_;
  std::vector<PlaceChange> rows_;
  std::vector<PlaceChange> unpriced_rows_;  ///< made when they are first needed
  std::vector<double> times_;
  SweepLine line_;
};

}  // namespace jsrin
