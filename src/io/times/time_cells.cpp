#include "io/times/time_cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/network/numbers.hpp"
#include "io/unfilled.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

/// Unix times of the years 2001 to 2100. Nobody counts periods that high.
constexpr double kFirstUnixTime = 1e9;
constexpr double kLastUnixTime = 4.1e9;

bool is_missing_time(std::string_view text) {
  return is_missing_figure(text) || text == "NaT" || is_unlimited_figure(text);
}

/// For 20260303, 2026030308, 202603030830 or 20260303083000; else NaN.
double compact_date(double number) {
  const std::string digits = fmt::format("{:.15g}", number);
  const bool fits = digits.size() >= 8 && digits.size() % 2 == 0 &&
                    (digits.starts_with("19") || digits.starts_with("20")) &&
                    number == std::floor(number);
  const auto time = fits ? read_written_time(digits) : std::nullopt;
  return time ? time->day_first : kUnfilled;
}

/// For the years 2010 to 2040, to the second; else NaN.
double spreadsheet_date(double days) {
  constexpr double kFirst = 40'179;
  constexpr double kLast = 51'501;
  return days >= kFirst && days < kLast ? std::round((days - kSpreadsheetDaysTo1970) * kDay)
                                        : kUnfilled;
}

}  // namespace

WrittenTime TimeCells::written(Record& row, Key key) {
  const std::string& text = row.text(key);
  row.column(key)->read_as = key;
  if (text.find(':') == std::string::npos && read_written_number(text)) {
    const double number = row.number(key).value_or(0);
    if (const double day = key == Key::date ? compact_date(number) : kUnfilled; !is_unfilled(day)) {
      return {TimeKind::date, day, day};
    }
    const auto unit = seconds_in(row.column(key)->name.unit);
    const double time = unit ? without_noise(number * *unit) : number;
    return {unit ? TimeKind::elapsed : TimeKind::number, time, time};
  }
  auto time = read_written_time(text);
  if (!time) {
    row.fail(key, "expected a time such as 2026-03-03 08:00, 08:00 or a number, found " +
                      in_quotes(text));
  }
  has_clock_times_ = has_clock_times_ || time->kind == TimeKind::clock;
  note_order(row, key, *time);
  return *time;
}

void TimeCells::note_order(const Record& row, Key key, WrittenTime& time) {
  if (time.day_first == time.month_first) {
    return;
  }
  // A column may state the order, as in "start (dd/mm/yyyy)".
  const std::string stated = lower_case(row.column(key)->name.unit);
  if (stated.find('y') != std::string::npos && (stated[0] == 'd' || stated[0] == 'm')) {
    time.day_first = time.month_first = stated[0] == 'd' ? time.day_first : time.month_first;
    if (is_unfilled(time.day_first)) {
      row.fail(key, fmt::format("{} is no date in the order {}", in_quotes(row.text(key)),
                                in_quotes(stated)));
    }
    return;
  }
  std::optional<Example>& example = is_unfilled(time.month_first) ? day_first_
                                    : is_unfilled(time.day_first) ? month_first_
                                                                  : ambiguous_;
  if (!example) {
    example = {row.offset(), row.column(key)->title(), row.text(key)};
  }
}

void TimeCells::require_one_kind(const Record& row, Key key, TimeKind kind) {
  const auto is_undated = [](TimeKind each) {
    return each == TimeKind::elapsed || each == TimeKind::clock;
  };
  if (!kind_) {
    kind_ = kind;
    first_ = {row.offset(), "", row.text(key)};
  } else if (kind != kind_ && !(is_undated(kind) && is_undated(*kind_))) {
    row.fail(key, fmt::format("{} is another kind of time than {} on line {}; a table has either "
                              "dates, clock times or numbers",
                              in_quotes(row.text(key)), in_quotes(first_.text),
                              source_->line(first_.offset)));
  }
}

void TimeCells::read(Record& row, Key key) {
  if (is_missing_time(row.text(key))) {
    times_.push_back(kUnfilled);
    return;
  }
  WrittenTime time = written(row, key);
  if (key != Key::date && !is_missing_time(row.text(Key::date)) && time.kind != TimeKind::date) {
    const WrittenTime day = written(row, Key::date);
    if (day.kind != TimeKind::date || time.kind == TimeKind::number) {
      row.fail(key, fmt::format("{} and {} do not make a date and a time of day",
                                in_quotes(row.text(Key::date)), in_quotes(row.text(key))));
    }
    time = {day.kind, day.day_first + time.day_first, day.month_first + time.day_first, time.zone};
  }
  require_one_kind(row, key, time.kind);
  if (time.zone && !reading_->zone) {
    reading_->zone = time.zone;
  }
  const double shift = time.zone ? reading_->zone.value_or(0) - *time.zone : 0;
  // Offsets that follow the time of day are more likely the ends of spans, as in "08:00-09:00".
  const bool may_be_span =
      time.zone && *time.zone < 0 && -*time.zone > std::fmod(time.day_first, kDay);
  // Summer time accounts for an hour.
  const bool is_doubtful = std::abs(shift) > kHour || (shift != 0 && may_be_span);
  if (is_doubtful && !std::exchange(has_other_zones_, true)) {
    reading_->remarks.warnings.push_back(fmt::format(
        "{}: line {}: read the end of {} as an offset from UTC, and it differs from the first one",
        source_->name, source_->line(row.offset()), in_quotes(row.text(key))));
  }
  if (time.month_first != time.day_first) {
    if_month_first_.emplace_back(times_.size(), time.month_first + shift);
  }
  times_.push_back(time.day_first + shift);
}

void TimeCells::settle_order() {
  if (day_first_ && month_first_) {
    source_->fail(month_first_->offset,
                  fmt::format("{}: {} has its month first, but {} on line {} has its day first",
                              month_first_->title, in_quotes(month_first_->text),
                              in_quotes(day_first_->text), source_->line(day_first_->offset)));
  }
  if (ambiguous_ && !day_first_ && !month_first_) {
    source_->fail(ambiguous_->offset,
                  fmt::format("{0}: {1} is ambiguous: its day or its month may come first; write "
                              "dates as 2026-03-04, or call the column \"{0} (dd/mm/yyyy)\" or "
                              "\"{0} (mm/dd/yyyy)\"",
                              ambiguous_->title, in_quotes(ambiguous_->text)));
  }
  if (month_first_) {
    for (const auto& [position, time] : if_month_first_) {
      times_[position] = time;
    }
  }
}

void TimeCells::recognise_dates() {
  const auto take_as = [&](std::string_view meaning, auto date_of) {
    const auto fits = [&](double time) { return is_unfilled(time) || !is_unfilled(date_of(time)); };
    const bool all_fit = kind_ != TimeKind::date && std::all_of(times_.begin(), times_.end(), fits);
    if (all_fit) {
      std::transform(times_.begin(), times_.end(), times_.begin(), date_of);
      kind_ = TimeKind::date;
      reading_->remarks.figures.push_back(
          fmt::format("took the times of {} for {}", source_->name, meaning));
    }
    return all_fit;
  };
  const auto unix_time = [](double seconds) {
    return seconds >= kFirstUnixTime && seconds < kLastUnixTime ? seconds : kUnfilled;
  };
  take_as("Unix seconds", unix_time);
  if (kind_ == TimeKind::number) {
    take_as("Unix milliseconds", [&](double time) { return unix_time(time / 1000); });
    take_as("dates without marks", compact_date);
    // Unlike those, these could be a count of something else.
    if (take_as("a spreadsheet's days", spreadsheet_date)) {
      reading_->remarks.warnings.push_back(fmt::format(
          "{}: took {} for the day that a spreadsheet means by it; if it is no date, state its "
          "unit in the column's name, as in \"time (s)\"",
          source_->name, in_quotes(first_.text)));
    }
  }
}

std::vector<double> TimeCells::settle() {
  settle_order();
  if (kind_ == TimeKind::number || kind_ == TimeKind::elapsed) {
    recognise_dates();
  }
  return std::move(times_);
}

}  // namespace jsrin
