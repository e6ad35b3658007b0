#include "io/times/row_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/network/numbers.hpp"
#include "io/tables/column_samples.hpp"
#include "io/tables/header.hpp"
#include "io/times/clock_changes.hpp"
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

bool has_times(const Source& source, ItemKind kind, const Naming& naming) {
  const auto header = find_header(source, kind, naming.with_times());
  return header && ColumnSamples(*header, kind, naming).has_times();
}

RowTimes::RowTimes(const Source& source, Table& table, Reading& reading,
                   std::optional<Duration> lifetime)
    : source_(&source),
      reading_(&reading),
      start_(start_key(table.row())),
      lifetime_(lifetime),
      cells_(source, reading) {
  const Record& header = table.row();
  schedule_.moments.start_periods =
      !header.has(Key::start) && !header.has(Key::end) && !header.has(Key::duration) && !lifetime;
  schedule_.time_column = header.has(start_) ? header.column(start_)->written : "";
  schedule_.has_ids = header.has(Key::id);
  cells_.read_header(header);
  if (header.has(Key::start) && header.has(Key::time)) {
    table.leave_out(Key::time);
  }
}

double RowTimes::read_length(Record& row) {
  const std::string& text = row.text(Key::duration);
  if (is_missing_figure(text) || is_unlimited_figure(text)) {
    return lifetime_ && !is_unlimited_figure(text) ? lifetime_->length : kUnfilled;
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
  lengths_.push_back(read_length(row));
  row_has_time_ = !is_missing_figure(row.text(start_)) || !is_missing_figure(row.text(Key::end));
  return schedule_.stays.emplace_back(Stay{.offset = row.offset()});
}

/// Moves such an end to the next day. Midnight itself is not worth telling.
bool RowTimes::ends_past_midnight(Stay& stay) const {
  const double early = stay.start - stay.end;
  if (!cells_.has_clock_times() || early < 0 || early >= kDay) {
    return false;
  }
  const bool at_midnight = std::fmod(stay.end, kDay) == 0;
  if (!at_midnight && early < kHalfDay) {
    return false;
  }
  stay.end += kDay;
  return !at_midnight;
}

/// `start` and `end` are as the row has them.
void RowTimes::require_order(const Stay& stay, double start, double end) const {
  if (stay.end < stay.start) {
    const TimeKind kind = cells_.kind();
    source_->fail(stay.offset,
                  fmt::format("the end {} is before the start {}{}", shown_time(kind, end),
                              shown_time(kind, start),
                              kind == TimeKind::clock
                                  ? "; on the next day, it is " + shown_time(kind, end + kDay)
                                  : ""));
  }
}

/// Converts local dates to UTC, if their zone is known or shows. Returns the rows that start at a
/// time which the clocks skip.
std::vector<std::size_t> RowTimes::settle_zone() {
  Moments& moments = schedule_.moments;
  if (moments.kind != TimeKind::date || moments.offset) {
    return {};
  }
  std::optional<Zone> zone = moments.zone ? moments.zone->zone : reading_->zone;
  if (const auto shown = zone ? std::nullopt : zone_by_repeated_hour(schedule_.stays)) {
    zone = shown;
    moments.zone = {*shown, StatedZone::Sign::repeated_hour};
    reading_->remarks.warnings.push_back(
        fmt::format("{}: an hour comes twice, so the clocks are taken to change as in {}; --zone "
                    "says where they are",
                    source_->name, shown->name()));
  }
  if (!zone) {
    return {};
  }
  moments.offset = 0;
  return convert_to_utc(schedule_.stays, *zone);
}

/// An export may have a row for the hour that spring skips, which would stand in for the next.
void RowTimes::leave_out_skipped(const std::vector<std::size_t>& rows) {
  std::vector<Stay>& stays = schedule_.stays;
  if (rows.empty() || !are_snapshots()) {
    return;
  }
  const std::size_t first = stays[rows.front()].offset;
  if (rows.size() == stays.size()) {
    source_->fail(first, "the clocks skip this time, as they go forward");
  }
  reading_->remarks.warnings.push_back(
      fmt::format("{}: line {}: passed over {} at a time that the clocks skip, as they go forward",
                  source_->name, source_->line(first), counted(rows.size(), "row")));
  for (const std::size_t row : rows) {
    stays[row].start = kUnfilled;
  }
  std::erase_if(stays, [](const Stay& stay) { return is_unfilled(stay.start); });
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

/// Meters and some markets date each interval by its end.
void RowTimes::move_ends_to_starts() {
  Schedule ends = schedule_;
  ends.list_moments(*source_);
  if (ends.moments.ends_at_last) {
    return;  // its cells are spans
  }
  const TimeKind kind = cells_.kind();
  const double length = ends.moments.usual_gap();
  for (Stay& stay : schedule_.stays) {
    if (std::isfinite(stay.start)) {
      const bool is_midnight = kind == TimeKind::clock && stay.start < length;
      stay.start = without_noise(stay.start - length + (is_midnight ? kDay : 0));
    }
  }
  reading_->remarks.figures.push_back(fmt::format("took each time of {} to end an interval of {}",
                                                  source_->name, shown_duration(kind, length)));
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
  const std::vector<double> times = cells_.settle(schedule_.moments);
  const TimeKind kind = cells_.kind();
  if (const auto misfit = kind == TimeKind::number ? timed_length_ : plain_length_) {
    source_->fail(*misfit, kind == TimeKind::number
                               ? "the duration has a unit, but the times are plain numbers"
                               : "the duration needs a unit, as in 90min or \"duration (min)\"");
  }
  std::vector<Stay>& stays = schedule_.stays;
  bool past_midnight = false;
  for (std::size_t row = 0; row < stays.size(); ++row) {
    Stay& stay = stays[row];
    stay.start = is_unfilled(times[2 * row]) ? -kForever : times[2 * row];
    if (!is_unfilled(times[2 * row + 1])) {
      stay.end = times[2 * row + 1];
      past_midnight = ends_past_midnight(stay) || past_midnight;
    }
  }
  const std::vector<std::size_t> skipped = settle_zone();
  for (std::size_t row = 0; row < stays.size(); ++row) {
    Stay& stay = stays[row];
    require_order(stay, times[2 * row], times[2 * row + 1]);
    if (std::isinf(stay.end) && std::isfinite(stay.start + lengths_[row])) {
      stay.end = without_noise(stay.start + lengths_[row]);
    }
  }
  leave_out_skipped(skipped);
  if ((kind == TimeKind::clock && continue_past_midnight()) || past_midnight) {
    reading_->remarks.figures.push_back(
        fmt::format("took the times of {} to run on past midnight", source_->name));
  }
  if (cells_.are_ends() && are_snapshots()) {
    move_ends_to_starts();
  }
  warn_of_rows_without_time();
  return std::move(schedule_);
}

}  // namespace jsrin
