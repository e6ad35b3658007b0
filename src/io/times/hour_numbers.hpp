#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "io/times/zone.hpp"

namespace jsrin {

/// A column of hours. Markets count a day's hours from 1, so that hour 1 starts at midnight.
class HourNumbers {
 public:
  /// `position` is that of the cell's time, which has this many hours in it.
  void add(std::size_t position, double hours) { cells_.push_back({position, hours}); }

  [[nodiscard]] bool empty() const { return cells_.empty(); }

  /// Whether they are whole, start at 1 and end with a day.
  [[nodiscard]] bool count_from_one(bool have_dates) const;

  /// Moves each time to the start of its hour. On a day of 23 or 25 hours, those become the times
  /// that the clocks of `zone` show. Returns false if no zone has such a day of 25.
  bool move_to_starts(std::vector<double>& times, bool have_dates, std::optional<Zone> zone) const;

 private:
  struct Cell {
    std::size_t position;
    double hours;
  };

  std::vector<Cell> cells_;
};

}  // namespace jsrin
