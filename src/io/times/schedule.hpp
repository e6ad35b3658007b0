#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "io/text.hpp"
#include "io/times/written_time.hpp"
#include "io/times/zone.hpp"

namespace jsrin {

inline constexpr double kForever = std::numeric_limits<double>::infinity();

/// Half a year in steps of five minutes fits.
inline constexpr std::size_t kMostPeriods = 53'000;
/// Of a table of nodes or links with times, or of a load curve.
inline constexpr std::size_t kMostTimedRows = 5'000'000;

/// When one row of a table holds: from its start until just before its end.
struct Stay {
  static constexpr std::uint32_t kNoItem = UINT32_MAX;

  double start = -kForever;
  double end = kForever;
  std::size_t offset = 0;        ///< of the row in its file
  std::uint32_t item = kNoItem;  ///< the position of what was made of the row
  std::uint32_t owner = 0;       ///< the same for all rows of one user, node or link
};

/// What an input says of the local clock.
struct StatedZone {
  enum class Sign : std::uint8_t {
    name,
    offsets,
    odd_offsets,    ///< which no one zone has; `zone` is the first of them
    repeated_hour,  ///< which other zones may repeat as well
  };

  Zone zone;
  Sign sign = Sign::name;
};

/// The times that an input names.
struct Moments {
  TimeKind kind = TimeKind::number;
  std::vector<double> times;  ///< in order, each once
  std::string source;
  std::string first_place;  ///< as in "line 2", if there is one to name
  std::string last_place;
  /// Whether each time starts a period, as those of snapshots do. Else rows come and go at them.
  bool start_periods = true;
  bool ends_at_last = false;  ///< else something starts at the last time, and needs a period
  std::optional<double> end;  ///< of that period, where it is not as long as the others
  std::optional<int> offset;  ///< of all these times from UTC; without it they are local
  std::optional<StatedZone> zone;

  /// The median step from one time to the next; an hour, or 1, if there is only one.
  [[nodiscard]] double usual_gap() const;

  /// Adds the times of another input on the same clock.
  void join(const Moments& other);
};

/// The last time, or where the period that starts at it ends. Clock times within one day make no
/// more than a day.
double end_of(const Moments& moments);

struct Schedule {
  Moments moments;
  std::vector<Stay> stays;
  std::string time_column;  ///< as the file calls the one with the starts
  bool has_ids = false;

  /// Fills in `moments` from the stays.
  void list_moments(const Source& source);
  /// By owner, and then by start. Drops those without an item.
  void sort_by_owner();
  /// For sorted stays. `owner` is what a message calls the owner of a stay.
  void refuse_same_start(const Source& source, std::size_t position, std::string_view owner,
                         std::string_view advice = {}) const;
};

}  // namespace jsrin
