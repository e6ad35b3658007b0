#include "io/times/time_cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/network/numbers.hpp"
#include "io/times/bare_dates.hpp"
#include "io/unfilled.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

bool is_missing_time(std::string_view text) {
  return is_missing_figure(text) || text == "NaT" || is_unlimited_figure(text);
}

}  // namespace

void TimeCells::read_header(const Record& header) {
  for (const Key key : {Key::start, Key::time, Key::date, Key::end}) {
    const Column* column = header.column(key);
    if (column == nullptr || named_zone_) {
      continue;
    }
    // The unit may come from the user's map, and not from the file.
    named_zone_ = column->name.unit.empty() ? std::nullopt : Zone::named(column->name.unit);
    named_zone_ = named_zone_ ? named_zone_ : zone_in_name(column->written);
    const std::string_view unknown = abbreviation_in_name(column->written);
    if (!named_zone_ && !reading_->zone && !unknown.empty()) {
      reading_->remarks.warnings.push_back(fmt::format(
          "{}: {} may be one of several zones, so it is not used; give --zone, as in Asia/Kolkata",
          source_->name, in_quotes(unknown)));
    }
  }
  const std::string name = header.has(Key::time) ? header.column(Key::time)->written : "";
  are_ends_ = has_word(name, {"end", "ending", "hourending"});
  are_hours_ = has_word(name, {"hour", "hourending"});
}

std::pair<WrittenTime, std::optional<WrittenTime>> TimeCells::written(Record& row, Key key) {
  const std::string& text = row.text(key);
  row.column(key)->read_as = key;
  if (text.find(':') == std::string::npos && read_written_number(text)) {
    const double number = row.number(key).value_or(0);
    if (const double day = key == Key::date ? compact_date(number) : kUnfilled; !is_unfilled(day)) {
      return {{TimeKind::date, day, day}, std::nullopt};
    }
    const auto unit = seconds_in(row.column(key)->name.unit);
    const double time = unit ? without_noise(number * *unit) : number;
    if (key == Key::time && unit == kHour) {
      hours_.add(times_.size(), number);
    }
    return {{unit ? TimeKind::elapsed : TimeKind::number, time, time}, std::nullopt};
  }
  std::optional<WrittenTime> end;
  auto time = read_written_time(text);
  if (const auto span = time || key == Key::end ? std::nullopt : read_written_span(text)) {
    time = span->first;
    note_order(row, key, end.emplace(span->second));
  }
  if (!time) {
    row.fail(key, "expected a time such as 2026-03-03 08:00, 08:00 or a number, found " +
                      in_quotes(text));
  }
  if (key == Key::time && are_ends_ && are_hours_ && time->kind == TimeKind::clock && !end) {
    hours_.add(times_.size(), time->day_first / kHour);
  }
  has_clock_times_ = has_clock_times_ || time->kind == TimeKind::clock;
  note_order(row, key, *time);
  return {*time, end};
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
    const Column& column = *row.column(key);
    example = {row.offset(), column.title(), row.text(key),
               map_option(row.kind(), key_name(row.kind(), key), column.written + " (dd/mm/yyyy)")};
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

void TimeCells::read(Record& row, Key start) {
  std::optional<WrittenTime> end;
  if (is_missing_time(row.text(start))) {
    times_.push_back(kUnfilled);
  } else {
    const auto [time, end_of_span] = written(row, start);
    add(row, start, time);
    end = end_of_span;
  }
  if (!is_missing_time(row.text(Key::end))) {
    add(row, Key::end, written(row, Key::end).first);
  } else if (end) {
    add(row, start, *end);
  } else {
    times_.push_back(kUnfilled);
  }
}

void TimeCells::add(Record& row, Key key, WrittenTime time) {
  if (key != Key::date && !is_missing_time(row.text(Key::date)) && time.kind != TimeKind::date) {
    const WrittenTime day = written(row, Key::date).first;
    if (day.kind != TimeKind::date || time.kind == TimeKind::number) {
      row.fail(key, fmt::format("{} and {} do not make a date and a time of day",
                                in_quotes(row.text(Key::date)), in_quotes(row.text(key))));
    }
    time = {day.kind, day.day_first + time.day_first, day.month_first + time.day_first, time.zone};
  }
  require_one_kind(row, key, time.kind);
  note_offset(row, key, time);
  if (time.month_first != time.day_first) {
    if_month_first_.emplace_back(times_.size(), time.month_first);
  }
  times_.push_back(time.day_first);
}

void TimeCells::note_offset(const Record& row, Key key, const WrittenTime& time) {
  if (!time.zone) {
    return;
  }
  offsets_.add(times_.size(), *time.zone);
  const int shift = offsets_.first().value_or(0) - *time.zone;
  // Offsets that follow the time of day are more likely the ends of spans, as in "08:00-09:00".
  const bool may_be_span = *time.zone < 0 && -*time.zone > std::fmod(time.day_first, kDay);
  // Summer time accounts for an hour.
  const bool is_doubtful = std::abs(shift) > kHour || (shift != 0 && may_be_span);
  if (is_doubtful && !std::exchange(has_other_zones_, true)) {
    reading_->remarks.warnings.push_back(fmt::format(
        "{}: line {}: read the end of {} as an offset from UTC, and it differs from the first one",
        source_->name, source_->line(row.offset()), in_quotes(row.text(key))));
  }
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
                  fmt::format("{}: {} is ambiguous: its day or its month may come first; write "
                              "dates as 2026-03-04, or give {} or the same with mm/dd/yyyy",
                              ambiguous_->title, in_quotes(ambiguous_->text), ambiguous_->option));
  }
  if (month_first_) {
    for (const auto& [position, time] : if_month_first_) {
      times_[position] = time;
    }
  }
}

void TimeCells::recognise_dates(Moments& moments) {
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
  // 2026030308 is also a Unix time, but of the year 2034.
  if (kind_ == TimeKind::number && take_as("dates without marks", compact_date)) {
    return;
  }
  if (take_as("Unix seconds", unix_seconds) ||
      (kind_ == TimeKind::number && take_as("Unix times in parts of a second", unix_time))) {
    moments.offset = 0;
  }
  // Unlike those, these could be a count of something else.
  if (kind_ == TimeKind::number && take_as("a spreadsheet's days", spreadsheet_date)) {
    reading_->remarks.warnings.push_back(fmt::format(
        "{}: took {} for the day that a spreadsheet means by it; if it is no date, state its "
        "unit in the column's name, as in \"time (s)\"",
        source_->name, in_quotes(first_.text)));
  }
}

void TimeCells::settle_hours() {
  const bool have_dates = kind_ == TimeKind::date;
  if (hours_.empty() || !(are_ends_ || hours_.count_from_one(have_dates))) {
    return;
  }
  are_ends_ = false;
  if (!hours_.move_to_starts(times_, have_dates, named_zone_ ? named_zone_ : reading_->zone)) {
    throw InputError(fmt::format(
        "{}: a day has an hour 25, but the clocks are not known to go back then; give their --zone",
        source_->name));
  }
  reading_->remarks.figures.push_back(
      fmt::format("took hour 1 of {} to start at 00:00", source_->name));
}

std::vector<double> TimeCells::settle(Moments& moments) {
  settle_order();
  settle_hours();
  if (kind_ == TimeKind::number || kind_ == TimeKind::elapsed) {
    recognise_dates(moments);
  }
  moments.kind = kind();
  if (offsets_.first()) {
    moments.offset = offsets_.first();
    moments.zone = offsets_.convert(times_, kind_ == TimeKind::date,
                                    named_zone_ ? named_zone_ : reading_->zone);
  }
  if (named_zone_ && kind_ != TimeKind::number && !(moments.zone && named_zone_->is_utc())) {
    moments.zone = {*named_zone_};
  }
  return std::move(times_);
}

}  // namespace jsrin
