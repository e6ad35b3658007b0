#include "io/tables/column_samples.hpp"

#include <unordered_map>

#include "io/network/numbers.hpp"
#include "io/times/bare_dates.hpp"
#include "io/unfilled.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

constexpr std::size_t kRowsSampled = 30;

std::optional<TimeKind> kind_of_time(const std::string& cell) {
  if (const auto number = parse_number(cell)) {
    const bool is_date = !is_unfilled(unix_time(*number)) || !is_unfilled(compact_date(*number));
    return is_date ? TimeKind::date : TimeKind::number;
  }
  if (const auto time = read_written_time(cell)) {
    return time->kind;
  }
  const auto span = read_written_span(cell);
  return span ? std::optional(span->first.kind) : std::nullopt;
}

/// As in "sim_time" or "hour_of_day", but not in "busy hour traffic" or "calls per hour".
bool speaks_of_time(std::string_view name) {
  const std::vector<std::string> words = words_of(name_without_unit(name));
  const std::string unit = unit_in_name(name);
  if (words.empty() || has_word(name, {"per"}) || (!unit.empty() && !seconds_in(unit))) {
    return false;
  }
  return has_word(words.front() + ' ' + words.back(),
                  {"time", "timestamp", "timestep", "datetime", "date", "day", "hour", "interval",
                   "period", "epoch", "unix", "utc", "ts", "at"});
}

bool holds_durations(const ColumnSample& column) {
  return has_word(column.written, {"duration", "seconds", "secs", "minutes", "mins"}) &&
         column.mostly([](const std::string& cell) { return read_duration(cell).has_value(); });
}

}  // namespace

bool ColumnSample::holds_figures() const {
  return mostly([](std::string_view cell) {
    return read_written_figure(trim(cell.substr(currency_size(cell)))) &&
           !read_written_time(cell) && cell.find(':') == std::string_view::npos;
  });
}

bool ColumnSample::holds_units() const {
  return mostly(is_unit_of_figure);
}

std::optional<TimeKind> ColumnSample::holds_times() const {
  const bool numbers_count = speaks_of_time(written);
  for (const TimeKind kind : {TimeKind::date, TimeKind::clock, TimeKind::number}) {
    if (mostly([&](const std::string& cell) {
          return (numbers_count || !parse_number(cell)) && kind_of_time(cell) == kind;
        })) {
      return kind;
    }
  }
  return std::nullopt;
}

ColumnSamples::ColumnSamples(const CellRows& header, ItemKind kind, const Naming& naming)
    : kind_(kind) {
  const Naming timed = naming.with_times();
  std::unordered_map<std::string_view, std::size_t> uses;
  for (const std::string& cell : header.cells()) {
    const std::size_t use = cell.empty() ? 1 : ++uses[cell];
    std::string written = use == 1 ? cell : numbered_name(cell, use);
    const ColumnName name = timed.read(kind, written);
    // "node #2" is not the "node2" of our spellings.
    columns_.push_back({std::move(written), use == 1 || name.mapped ? name : ColumnName()});
  }
  for (std::vector<std::string>& row : header.peek(kRowsSampled)) {
    for (std::size_t position = 0; position < std::min(row.size(), columns_.size()); ++position) {
      if (!is_missing_figure(row[position])) {
        columns_[position].cells.push_back(std::move(row[position]));
      }
    }
  }
  ColumnSample& first = columns_.front();
  if (first.written.empty() && !has_times() && first.holds_times()) {
    first.written = "time";
    first.name = timed.read(kind, first.written);
  }
}

const ColumnSample* ColumnSamples::find(Key key) const {
  const auto found =
      std::find_if(columns_.begin(), columns_.end(),
                   [&](const ColumnSample& column) { return column.name.names(key); });
  return found == columns_.end() ? nullptr : &*found;
}

bool ColumnSamples::has_times() const {
  return has(Key::time) || has(Key::date) || has(Key::start) || has(Key::end);
}

const ColumnSample* ColumnSamples::start() const {
  return has(Key::start) ? find(Key::start) : find(Key::time);
}

const ColumnSample* ColumnSamples::unknown_places(const IsPlace& is_place) const {
  const auto found = std::find_if(
      columns_.begin(), columns_.end(),
      [&](const ColumnSample& column) { return column.is_unknown() && column.mostly(is_place); });
  return found == columns_.end() ? nullptr : &*found;
}

std::optional<Key> ColumnSamples::missing_time_in(const ColumnSample& column) const {
  if (!column.is_unknown()) {
    return std::nullopt;
  }
  // The next row ends a price, so a second column beside its `time` is that time in another zone.
  const bool needs_end =
      !has_ends() && (has(Key::start) || (has(Key::time) && kind_ == ItemKind::user));
  if (needs_end && holds_durations(column)) {
    return Key::duration;
  }
  const auto kind = column.holds_times();
  if (!kind) {
    return std::nullopt;
  }
  if (start() == nullptr) {
    return has(Key::date) && kind == TimeKind::date ? std::nullopt : std::optional(Key::time);
  }
  if (kind == TimeKind::date && start()->holds_times() != TimeKind::date && !has(Key::date)) {
    return Key::date;
  }
  return needs_end && kind != TimeKind::number ? std::optional(Key::end) : std::nullopt;
}

}  // namespace jsrin
