#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string_view>

namespace jsrin {

inline constexpr int kSecondsPerDay = 86400;

/// A zone's standard and summer time as POSIX writes them, as in "CET-1CEST,M3.5.0,M10.5.0/3".
class YearlyRule {
 public:
  /// Throws InputError for other text.
  explicit YearlyRule(std::string_view text);

  /// Seconds ahead of UTC, at an instant within 30,000 years of 1970.
  [[nodiscard]] int offset_at(std::int64_t instant) const;

 private:
  /// When in a year the clocks change.
  struct Change {
    enum class Kind : std::uint8_t { weekday_of_month, day_of_year, day_of_common_year };

    Kind kind = Kind::day_of_year;
    int month = 0;
    int week = 0;  ///< 5 for the last
    int day = 0;
    int seconds = 0;  ///< after that day's midnight, on the clock before the change

    /// Reads it off the start of the text.
    static Change take(std::string_view& text);
    [[nodiscard]] std::chrono::sys_days date_in(std::chrono::year year) const;
    [[nodiscard]] std::int64_t instant_in(std::chrono::year year, int offset_before) const;
  };
  struct Summer {
    int offset = 0;
    Change start;
    Change end;
  };

  int standard_ = 0;
  std::optional<Summer> summer_;
};

}  // namespace jsrin
