#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/network/reading.hpp"
#include "periods/demand.hpp"

namespace jsrin {

/// The duration that an option gives, if it is not empty. Refuses one that is not above 0.
std::optional<Duration> option_duration(std::string_view option, const std::string& text);

/// Refuses a duration with a unit for times without one, and the other way round.
double length_for(const Moments& moments, std::string_view option, Duration duration);

/// Where the periods start and end.
class Grid {
 public:
  /// `lead` gives the first and the last time. `changes` are the other times at which something
  /// changes, on the same clock.
  Grid(const Moments& lead, const std::vector<double>& changes, std::optional<double> step,
       std::optional<double> duration);

  /// The end of the timeline, but for what its last period may add.
  static double end_for(const Moments& lead, std::optional<double> duration);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] Interval period(std::size_t position) const {
    return {start_of(position), start_of(position + 1)};
  }
  /// Nothing if the periods differ in length.
  [[nodiscard]] std::optional<double> step() const { return step_; }

 private:
  [[nodiscard]] double start_of(std::size_t position) const;
  void start_at_each(const Moments& lead, std::vector<double> times);
  void divide_evenly(const Moments& lead, const std::vector<double>& times, double step);

  double start_;
  double end_;
  std::size_t count_ = 0;
  std::optional<double> step_;
  std::vector<double> starts_;  ///< where the periods do not follow from the step
};

/// The least of the round steps, such as 15min or 20, that divides `length` into so few periods.
double round_step(TimeKind kind, double length, double most_periods);

}  // namespace jsrin
