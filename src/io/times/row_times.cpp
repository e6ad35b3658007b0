#include "io/times/row_times.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/network/numbers.hpp"
#include "io/tables/header.hpp"
#include "io/unfilled.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

/// A clock time this much before another is on the next day, as 02:00 is after 22:00. One that is
/// less so is more likely a mistake.
constexpr double kHalfDay = kDay / 2;

Key start_key(const Record& header) {
  return header.has(Key::start) ? Key::start : header.has(Key::time) ? Key::time : Key::date;
}

}  // namespace

bool has_times(const Source& source, ItemKind kind, Naming naming) {
  naming.read_times(true);
  const auto header = find_header(source, kind, naming);
  return header &&
         std::any_of(header->cells().begin(), header->cells().end(), [&](const std::string& cell) {
           const Spelling* spelling = naming.read(kind, cell).spelling;
           return spelling != nullptr && is_time(spelling->key);
         });
}

RowTimes::RowTimes(const Source& source, Table& table, Reading& reading)
    : source_(&source),
      reading_(&reading),
      start_(start_key(table.row())),
      cells_(source, reading) {
  const Record& header = table.row();
  schedule_.moments.start_periods =
      !header.has(Key::start) && !header.has(Key::end) && !header.has(Key::duration);
  if (header.has(Key::start) && header.has(Key::time)) {
    table.leave_out(Key::time);
  }
}

double RowTimes::read_length(Record& row) {
  const std::string& text = row.text(Key::duration);
  if (is_missing_figure(text) || is_unlimited_figure(text)) {
    return kUnfilled;
  }
  const auto duration = read_written_number(text) ? Duration{row.figure(Key::duration).value_or(0)}
                                                  : read_duration(text);
  if (!duration) {
    row.fail(Key::duration, "expected a duration such as 90min, found " + in_quotes(text));
  }
  const auto unit = duration->in_seconds ? 1 : seconds_in(row.column(Key::duration)->name.unit);
  std::optional<std::size_t>& first = unit ? timed_length_ : plain_length_;
  first = first.value_or(row.offset());
  return duration->length * unit.value_or(1);
}

Stay& RowTimes::read(Record& row) {
  cells_.read(row, start_);
  cells_.read(row, Key::end);
  lengths_.push_back(read_length(row));
  row_has_time_ = !is_missing_figure(row.text(start_)) || !is_missing_figure(row.text(Key::end));
  return schedule_.stays.emplace_back(Stay{.offset = row.offset()});
}

void RowTimes::settle_end(Stay& stay, std::size_t& past_midnight) const {
  const double early = stay.start - stay.end;
  if (cells_.has_clock_times() && early >= 0 && early < kDay) {
    const bool at_midnight = std::fmod(stay.end, kDay) == 0;
    if (at_midnight || early >= kHalfDay) {
      stay.end += kDay;
      past_midnight += at_midnight ? 0 : 1;
    }
  }
  if (stay.end < stay.start) {
    const TimeKind kind = cells_.kind();
    source_->fail(stay.offset,
                  fmt::format("the end {} is before the start {}{}", shown_time(kind, stay.end),
                              shown_time(kind, stay.start),
                              kind == TimeKind::clock
                                  ? "; on the next day, it is " + shown_time(kind, stay.end + kDay)
                                  : ""));
  }
}

/// For rows in order that run through midnight, as in 22:00, 23:00, 00:00, 01:00.
bool RowTimes::continue_past_midnight() {
  std::vector<Stay>& stays = schedule_.stays;
  const auto by_start = [](const Stay& one, const Stay& other) { return one.start < other.start; };
  const auto drop = std::is_sorted_until(stays.begin(), stays.end(), by_start);
  if (drop == stays.end()) {
    return false;
  }
  const auto [least, most] = std::minmax_element(stays.begin(), stays.end(), by_start);
  const double first = stays.front().start;
  const auto overlaps_first = [&](const Stay& stay) {
    return stay.start < first && stay.end > first && std::isfinite(stay.end);
  };
  if (drop->start != least->start || std::prev(drop)->start != most->start ||
      drop->start >= first || most->start >= kDay || most->start - least->start < kHalfDay ||
      least->start < 0 || std::any_of(stays.begin(), stays.end(), overlaps_first)) {
    return false;
  }
  for (Stay& stay : stays) {
    if (stay.start < first) {
      stay.start += kDay;
      stay.end += kDay;
    }
  }
  return true;
}

void RowTimes::warn_of_rows_without_time() const {
  const std::vector<Stay>& stays = schedule_.stays;
  const auto has_none = [](const Stay& stay) {
    return std::isinf(stay.start) && std::isinf(stay.end);
  };
  const auto count = static_cast<std::size_t>(std::count_if(stays.begin(), stays.end(), has_none));
  if (count > 0 && count < stays.size()) {
    reading_->remarks.warnings.push_back(
        fmt::format("{}: line {}: took {} without a time to hold from the beginning", source_->name,
                    source_->line(std::find_if(stays.begin(), stays.end(), has_none)->offset),
                    counted(count, "row")));
  }
}

Schedule RowTimes::finish() && {
  const std::vector<double> times = cells_.settle();
  const TimeKind kind = schedule_.moments.kind = cells_.kind();
  if (const auto misfit = kind == TimeKind::number ? timed_length_ : plain_length_) {
    source_->fail(*misfit, kind == TimeKind::number
                               ? "the duration has a unit, but the times are plain numbers"
                               : "the duration needs a unit, as in 90min or \"duration (min)\"");
  }
  std::size_t past_midnight = 0;
  for (std::size_t row = 0; row < schedule_.stays.size(); ++row) {
    Stay& stay = schedule_.stays[row];
    const double start = times[2 * row];
    const double by_length = start + lengths_[row];
    const double end = !is_unfilled(times[2 * row + 1]) ? times[2 * row + 1]
                       : std::isnan(by_length)          ? kForever
                                                        : without_noise(by_length);
    stay.start = is_unfilled(start) ? -kForever : start;
    stay.end = end;
    if (!is_unfilled(times[2 * row + 1])) {
      settle_end(stay, past_midnight);
    }
  }
  if ((kind == TimeKind::clock && continue_past_midnight()) || past_midnight > 0) {
    reading_->remarks.figures.push_back(
        fmt::format("took the times of {} to run on past midnight", source_->name));
  }
  warn_of_rows_without_time();
  return std::move(schedule_);
}

}  // namespace jsrin
