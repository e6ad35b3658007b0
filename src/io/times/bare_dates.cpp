#include "io/times/bare_dates.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/times/written_time.hpp"
#include "io/unfilled.hpp"

namespace jsrin {

double compact_date(double number) {
  const std::string digits = fmt::format("{:.15g}", number);
  const bool fits = digits.size() >= 8 && digits.size() % 2 == 0 &&
                    (digits.starts_with("19") || digits.starts_with("20")) &&
                    number == std::floor(number);
  const auto time = fits ? read_written_time(digits) : std::nullopt;
  return time ? time->day_first : kUnfilled;
}

double unix_seconds(double number) {
  constexpr double kFirst = 1e9;
  constexpr double kLast = 4.1e9;
  return number >= kFirst && number < kLast ? number : kUnfilled;
}

double unix_time(double number) {
  for (const double parts : {1.0, 1e3, 1e6, 1e9}) {
    if (const double seconds = unix_seconds(number / parts); !is_unfilled(seconds)) {
      return seconds;
    }
  }
  return kUnfilled;
}

double spreadsheet_date(double days) {
  constexpr double kFirst = 40'179;
  constexpr double kLast = 51'501;
  return days >= kFirst && days < kLast ? std::round((days - kSpreadsheetDaysTo1970) * kDay)
                                        : kUnfilled;
}

}  // namespace jsrin
