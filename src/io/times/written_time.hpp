#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

// Times and durations as people and spreadsheets write them (docs/demand.md).
namespace jsrin {

inline constexpr double kMinute = 60;
inline constexpr double kHour = 60 * kMinute;
inline constexpr double kDay = 24 * kHour;
inline constexpr double kSpreadsheetDaysTo1970 = 25'569;

/// All but a plain number are counted in seconds: a date from 1970, and a clock time from midnight.
enum class TimeKind : std::uint8_t { number, elapsed, clock, date };

struct WrittenTime {
  TimeKind kind = TimeKind::clock;
  /// These differ for a date such as 01/02/2026. One is NaN if only the other makes a date.
  double day_first = 0;
  double month_first = 0;
  std::optional<int> zone;  ///< seconds ahead of UTC
};

/// A date, a clock time, both, or a duration with its unit.
std::optional<WrittenTime> read_written_time(std::string_view text);

/// The two ends of "04.05.2026 00:00 - 04.05.2026 01:00" or "07:00-22:00". If the first has a date,
/// the second has one too.
std::optional<std::pair<WrittenTime, WrittenTime>> read_written_span(std::string_view text);

/// Seconds ahead of UTC, as in "+02:00", "UTC-5" or "CEST".
std::optional<int> read_offset(std::string_view text);

double midnight_before(double time);

struct Duration {
  double length = 0;
  bool in_seconds = false;  ///< else it is a plain number
};

/// As in "15min", "1h 30min", "1:30" or "2.5".
std::optional<Duration> read_duration(std::string_view text);

/// Of a unit from milliseconds to weeks.
std::optional<double> seconds_in(std::string_view unit);

/// As in "2026-03-03 08:00" or "25:30". Seconds are shown where there are any.
std::string shown_time(TimeKind kind, double time);
std::string shown_duration(TimeKind kind, double length);
std::string shown_zone(int zone);

}  // namespace jsrin
