#include "io/times/written_time.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <tuple>
#include <utility>

#include "io/network/numbers.hpp"
#include "io/text.hpp"
#include "io/times/zone.hpp"
#include "io/unfilled.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::string_view kLetters = "abcdefghijklmnopqrstuvwxyz";
constexpr std::size_t kLongestTime = 60;

constexpr auto kMonths =
    std::to_array<std::string_view>({"january", "february", "march", "april", "may", "june", "july",
                                     "august", "september", "october", "november", "december"});
constexpr auto kWeekdays = std::to_array<std::string_view>(
    {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"});

/// NaN if there is no such day.
double start_of_day(int year, int month, int day) {
  const auto date = std::chrono::year(year) / month / day;
  return date.ok()
             ? kDay * static_cast<double>(std::chrono::sys_days(date).time_since_epoch().count())
             : kUnfilled;
}

/// Goes through text in lower case. What a step does not find, it leaves.
class TimeParser {
 public:
  explicit TimeParser(std::string_view text) : rest_(text) {}

  std::optional<WrittenTime> time() {
    take_name(kWeekdays);
    take_all(", ");
    const std::string_view whole = rest_;
    const bool dated = read_date();
    rest_ = dated ? rest_ : whole;
    take_all(dated ? "t_-, " : "");
    const auto clock = dated && rest_.empty() ? 0 : read_clock(dated);
    read_zone(dated);
    if (!clock || !rest_.empty() || (dated && *clock > kDay) ||
        (std::isnan(time_.day_first) && std::isnan(time_.month_first))) {
      return std::nullopt;
    }
    time_.kind = dated ? TimeKind::date : TimeKind::clock;
    time_.day_first += *clock;
    time_.month_first += *clock;
    return time_;
  }

  std::optional<int> offset() {
    read_zone(true);
    return rest_.empty() ? time_.zone : std::nullopt;
  }

  std::optional<double> seconds() {
    double sum = 0;
    double last_unit = 0;
    while (!rest_.empty()) {
      TimeParser ahead(rest_);
      if (const auto clock = ahead.read_clock(false); clock && ahead.rest_.empty()) {
        return sum + *clock;
      }
      const auto number = read_written_number(take_all("0123456789.,"));
      take_all(" ");
      // The minutes of "1h30" need no unit.
      const auto unit =
          rest_.empty() && last_unit == kHour ? kMinute : seconds_in(take_all(kLetters));
      if (!number || !unit || (number->ambiguous && number->decimal_mark == ',')) {
        return std::nullopt;
      }
      sum += number->value * *unit;
      last_unit = *unit;
      take_all(", ");
    }
    return last_unit > 0 ? std::optional(sum) : std::nullopt;
  }

 private:
  std::string_view take_all(std::string_view letters) {
    const std::string_view taken = rest_.substr(0, rest_.find_first_not_of(letters));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool take(std::string_view word) {
    const bool found = rest_.starts_with(word);
    rest_.remove_prefix(found ? word.size() : 0);
    return found;
  }

  [[nodiscard]] std::size_t digits_ahead() const {
    std::size_t count = 0;
    while (count < rest_.size() && rest_[count] >= '0' && rest_[count] <= '9') {
      ++count;
    }
    return count;
  }

  /// Up to `most` digits; -1 if there is none.
  int take_number(std::size_t most) {
    const std::string_view digits = rest_.substr(0, std::min(most, digits_ahead()));
    rest_.remove_prefix(digits.size());
    int number = 0;
    for (const char digit : digits) {
      number = 10 * number + (digit - '0');
    }
    return digits.empty() ? -1 : number;
  }

  /// Its position from 1, by three letters or more; 0 if there is none.
  int take_name(std::span<const std::string_view> names) {
    const std::string_view word = rest_.substr(0, rest_.find_first_not_of(kLetters));
    for (std::size_t name = 0; word.size() >= 3 && name < names.size(); ++name) {
      if (names[name].starts_with(word) && take(word)) {
        return static_cast<int>(name) + 1;
      }
    }
    return 0;
  }

  /// Two digits are a year from 1970 to 2069.
  int take_year() {
    take_all("-/., ");
    const std::size_t digits = digits_ahead();
    const int year = take_number(4);
    return digits == 4                              ? year
           : digits == 2 && !rest_.starts_with(':') ? 1970 + (year + 30) % 100
                                                    : 0;
  }

  int take_day() {
    const int day = take_number(2);
    std::ignore = take("st") || take("nd") || take("rd") || take("th");
    return day;
  }

  bool set_date(int year, int month, int day, bool may_swap = false) {
    if (year <= 0 || month < 0 || day < 0) {
      return false;
    }
    time_.day_first = start_of_day(year, month, day);
    time_.month_first = may_swap ? start_of_day(year, day, month) : time_.day_first;
    return true;
  }

  bool set_day_of_year(int year, int day) {
    const int days = std::chrono::year(year).is_leap() ? 366 : 365;
    time_.day_first = time_.month_first = start_of_day(year, 1, 1) + (day - 1) * kDay;
    return year > 0 && day >= 1 && day <= days;
  }

  bool read_date() {
    constexpr std::string_view kMarks = "-/. ";
    if (digits_ahead() >= 4) {
      const int year = take_number(4);
      take_all(kMarks);
      if (digits_ahead() == 3) {
        return set_day_of_year(year, take_number(3));
      }
      const int named = take_name(kMonths);
      const int month = named > 0 ? named : take_number(2);
      take_all(kMarks);
      return set_date(year, month, take_number(2));
    }
    if (const int month = take_name(kMonths); month > 0) {
      take_all(kMarks);
      const int day = take_day();
      return set_date(take_year(), month, day);
    }
    const int day = take_day();
    const std::string_view mark = take_all(kMarks);
    if (const int month = take_name(kMonths); month > 0) {
      return set_date(take_year(), month, day);
    }
    const int month = take_number(2);
    // Nobody who writes points puts the month first.
    return !mark.empty() && mark != " " && rest_.starts_with(mark) &&
           set_date(take_year(), month, day, !mark.starts_with('.'));
  }

  /// After a date it may also be "0830", "08.30" or "08".
  std::optional<double> read_clock(bool dated) {
    const bool compact = dated && digits_ahead() > 2;
    int hours = take_number(dated ? 2 : 6);
    // -1 for a part that is absent, and 60, which is too much, for one that is cut short.
    const auto next_part = [&] {
      const bool follows = compact ? digits_ahead() > 0 : take(":") || (dated && take("."));
      return !follows ? -1 : digits_ahead() < 2 ? 60 : take_number(2);
    };
    const int minutes = next_part();
    const int seconds = minutes < 0 ? -1 : next_part();
    double fraction = 0;
    if (seconds >= 0 && (take(".") || take(","))) {
      fraction = parse_number("0." + std::string(take_all(kDigits))).value_or(0);
    }
    take_all(" ");
    const bool afternoon = take("pm") || take("p.m.");
    const bool of_half_day = afternoon || take("am") || take("a.m.");
    if (hours < 0 || minutes >= 60 || seconds >= 60 || (of_half_day && hours > 12) ||
        !(minutes >= 0 || dated || of_half_day)) {
      return std::nullopt;
    }
    hours = of_half_day ? hours % 12 + (afternoon ? 12 : 0) : hours;
    return hours * kHour + std::max(0, minutes) * kMinute + std::max(0, seconds) + fraction;
  }

  void read_zone(bool dated) {
    if (rest_.empty()) {
      return;
    }
    take_all(" ");
    const bool bracketed = rest_.ends_with(')') && take("(");
    const std::string_view word = rest_.substr(0, rest_.find_first_not_of(kLetters));
    time_.zone = offset_of_abbreviation(word);
    take(time_.zone ? word : "");
    constexpr int kFarthestZone = 14;
    TimeParser ahead(rest_);
    // "08:00-09:00" is no time with a zone.
    const int sign = ahead.take("+") ? 1 : dated && ahead.take("-") ? -1 : 0;
    const int hours = ahead.take_number(2);
    ahead.take(":");
    const int minutes = std::max(0, ahead.take_number(2));
    if (sign != 0 && hours >= 0 && hours <= kFarthestZone && minutes < 60) {
      time_.zone = sign * 60 * (60 * hours + minutes);
      rest_ = ahead.rest_;
    }
    take(bracketed && time_.zone ? ")" : "");
  }

  std::string_view rest_;
  WrittenTime time_;
};

std::string plain_time_text(std::string_view text) {
  const bool ascii =
      std::all_of(text.begin(), text.end(), [](unsigned char byte) { return byte < 0x80; });
  return ascii ? lower_case(text) : lower_case(narrowed(text));
}

std::string shown_clock(double seconds) {
  const long long millis = std::llround(std::abs(seconds) * 1000);
  std::string text = fmt::format("{}{:02}:{:02}", seconds < 0 ? "-" : "", millis / 3'600'000,
                                 millis / 60'000 % 60);
  if (millis % 60'000 != 0) {
    text += fmt::format(":{:02}", millis / 1000 % 60);
  }
  return millis % 1000 == 0 ? text : fmt::format("{}.{:03}", text, millis % 1000);
}

}  // namespace

std::optional<WrittenTime> read_written_time(std::string_view text) {
  if (text.size() > kLongestTime) {
    return std::nullopt;
  }
  const std::string plain = plain_time_text(text);
  if (const auto time = TimeParser(plain).time()) {
    return time;
  }
  const auto seconds = TimeParser(plain).seconds();
  return seconds ? std::optional(WrittenTime{TimeKind::elapsed, *seconds, *seconds}) : std::nullopt;
}

std::optional<std::pair<WrittenTime, WrittenTime>> read_written_span(std::string_view text) {
  // Beside a date, markets write the hours alone, as in "07 - 08".
  const auto end_of_span = [](std::string_view part) {
    part = trim(part);
    const bool is_hour = part.size() == 2 && part.find_first_not_of(kDigits) == std::string::npos;
    return read_written_time(std::string(part) + (is_hour ? ":00" : ""));
  };
  for (const std::string_view mark : {" - ", "\u2013", " to ", "/", "-"}) {
    for (std::size_t at = text.find(mark); at < kLongestTime; at = text.find(mark, at + 1)) {
      const auto start = end_of_span(text.substr(0, at));
      auto end = start ? end_of_span(text.substr(at + mark.size())) : std::nullopt;
      if (!start || !end || (end->kind != start->kind && end->kind != TimeKind::clock)) {
        continue;
      }
      if (start->kind == TimeKind::date && end->kind == TimeKind::clock) {
        const auto on_day = [&](double time) {
          const double that_day = midnight_before(time) + end->day_first;
          return that_day <= time ? that_day + kDay : that_day;
        };
        end = {TimeKind::date, on_day(start->day_first), on_day(start->month_first), end->zone};
      }
      // One zone at the end is that of both.
      WrittenTime first = *start;
      first.zone = first.zone ? first.zone : end->zone;
      return std::pair(first, *end);
    }
  }
  return std::nullopt;
}

std::optional<int> read_offset(std::string_view text) {
  return TimeParser(plain_time_text(text)).offset();
}

double midnight_before(double time) {
  return std::floor(time / kDay) * kDay;
}

std::optional<Duration> read_duration(std::string_view text) {
  if (const auto number = read_written_number(text)) {
    const bool sound = number->value >= 0 && !(number->ambiguous && number->decimal_mark == ',');
    return sound ? std::optional(Duration{number->value}) : std::nullopt;
  }
  const auto seconds =
      text.size() > kLongestTime ? std::nullopt : TimeParser(plain_time_text(text)).seconds();
  return seconds ? std::optional(Duration{*seconds, true}) : std::nullopt;
}

std::optional<double> seconds_in(std::string_view unit) {
  // clang-format off
  constexpr auto kLengths = std::to_array<std::pair<std::string_view, double>>({
      {"ms", 1e-3}, {"millisecond", 1e-3}, {"s", 1}, {"sec", 1}, {"second", 1},
      {"m", kMinute}, {"min", kMinute}, {"minute", kMinute},
      {"h", kHour}, {"hr", kHour}, {"hour", kHour},
      {"d", kDay}, {"day", kDay}, {"w", 7 * kDay}, {"week", 7 * kDay},
  });
  // clang-format on
  const std::string word = lower_case(unit);
  for (const auto& [name, length] : kLengths) {
    if (word == name || (name.size() > 1 && word == std::string(name) + 's')) {
      return length;
    }
  }
  return std::nullopt;
}

std::string shown_time(TimeKind kind, double time) {
  constexpr double kFarthest = 1e12;  // the calendar ends in the year 32767
  if (kind == TimeKind::number || !(std::abs(time) < kFarthest)) {
    return fmt::format("{:.14g}", time);
  }
  if (kind != TimeKind::date) {
    return shown_clock(time);
  }
  const double days = std::floor(std::round(time * 1000) / (1000 * kDay));
  const std::chrono::year_month_day date{
      std::chrono::sys_days(std::chrono::days(static_cast<int>(days)))};
  return fmt::format("{:04}-{:02}-{:02} {}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     shown_clock(std::max(0.0, time - days * kDay)));
}

std::string shown_duration(TimeKind kind, double length) {
  if (kind == TimeKind::number) {
    return fmt::format("{:.10g}", length);
  }
  for (const auto& [name, unit] : {std::pair("d", kDay), {"h", kHour}, {"min", kMinute}}) {
    if (std::fmod(length, unit) == 0 && (length > 0 || unit == kHour)) {
      return fmt::format("{:.10g}{}", length / unit, name);
    }
  }
  return fmt::format("{:.10g}s", length);
}

std::string shown_zone(int zone) {
  return zone == 0 ? "Z" : (zone > 0 ? "+" : "") + shown_clock(zone);
}

}  // namespace jsrin
