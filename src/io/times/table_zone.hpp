#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "io/times/schedule.hpp"

namespace jsrin {

/// The zone in a column's name, as in "MTU (CET/CEST)", "utc_timestamp" or "HourUTC".
std::optional<Zone> zone_in_name(std::string_view name);

/// What stands in the name's brackets, if that looks like the abbreviation of a zone.
std::string_view abbreviation_in_name(std::string_view name);

/// The offsets from UTC that the cells of one table state.
class CellOffsets {
 public:
  void add(std::size_t position, int offset);

  [[nodiscard]] std::optional<int> first() const { return first_; }

  /// Converts all times to the first offset. Those that state none are in `usual`, or else in the
  /// zone that the others show, which is returned.
  StatedZone convert(std::vector<double>& times, bool are_dates,
                     const std::optional<Zone>& usual) const;

 private:
  std::optional<int> first_;
  std::vector<std::optional<int>> offsets_;  ///< by the position of the time
};

}  // namespace jsrin
