#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/network/reading.hpp"
#include "periods/demand.hpp"

namespace jsrin {

/// The one clock of a timeline, onto which the times of all inputs are put. It runs evenly, at a
/// fixed offset from UTC, while the local clock may change to summer time and back.
class TimelineClock {
 public:
  TimelineClock() = default;
  /// `inputs` all have times, and the demand comes first. `zone` is the one that the user has
  /// named.
  TimelineClock(const std::vector<const Moments*>& inputs, const std::optional<Zone>& zone,
                Remarks& remarks);

  [[nodiscard]] TimeKind kind() const { return kind_; }

  /// A time of an input on this clock. One without a date is on the first day of those that have
  /// one, or so many days later.
  [[nodiscard]] double place(const Moments& input, double time, int day = 0) const;
  [[nodiscard]] Moments placed(Moments input) const;

  /// The other way: what the input's own clock shows during a period.
  [[nodiscard]] Interval in_times_of(const Moments& input, Interval period) const;

  [[nodiscard]] std::string shown(double time) const;

 private:
  void choose_local_clock(const std::vector<const Moments*>& inputs);
  void tell_of_doubts(const std::vector<const Moments*>& inputs, Remarks& remarks) const;
  [[nodiscard]] Zone zone_of(const Moments& input) const;
  [[nodiscard]] double midnight_of(const Moments& input) const;

  TimeKind kind_ = TimeKind::number;
  std::optional<StatedZone> local_;  ///< of the times that state no zone
  std::string local_source_;         ///< the input that shows it; empty if the user named it
  int offset_ = 0;
  double first_day_ = 0;  ///< its midnight, in local time
};

/// Refuses plain numbers beside times that have a unit.
void require_same_unit(const Moments& one, const Moments& other);

}  // namespace jsrin
