#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/network/record.hpp"
#include "io/times/written_time.hpp"

namespace jsrin {

/// All the times of one table. What one of them means may only show in another: 01/02/2026 is in
/// February if there is also a 13/02/2026.
class TimeCells {
 public:
  TimeCells(const Source& source, Reading& reading) : source_(&source), reading_(&reading) {}

  /// Adds the cell's time, on the row's `date` if it has one; NaN for an empty cell.
  void read(Record& row, Key key);

  /// The times in the order read. Refuses dates that stay ambiguous.
  std::vector<double> settle();

  [[nodiscard]] TimeKind kind() const { return kind_.value_or(TimeKind::number); }
  [[nodiscard]] bool has_clock_times() const { return has_clock_times_; }

 private:
  struct Example {
    std::size_t offset = 0;
    std::string title;
    std::string text;
  };

  WrittenTime written(Record& row, Key key);
  void require_one_kind(const Record& row, Key key, TimeKind kind);
  void note_order(const Record& row, Key key, WrittenTime& time);
  void settle_order();
  void recognise_dates();

  const Source* source_;
  Reading* reading_;
  std::vector<double> times_;
  std::vector<std::pair<std::size_t, double>> if_month_first_;  ///< by position in `times_`
  std::optional<TimeKind> kind_;
  Example first_;
  std::optional<Example> day_first_;
  std::optional<Example> month_first_;
  std::optional<Example> ambiguous_;
  bool has_clock_times_ = false;
  bool has_other_zones_ = false;
};

}  // namespace jsrin
