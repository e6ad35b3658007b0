#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/network/record.hpp"
#include "io/times/hour_numbers.hpp"
#include "io/times/table_zone.hpp"

namespace jsrin {

/// All the times of one table. What one of them means may only show in another: 01/02/2026 is in
/// February if there is also a 13/02/2026.
class TimeCells {
 public:
  TimeCells(const Source& source, Reading& reading) : source_(&source), reading_(&reading) {}

  /// Looks for a zone in the names of the header's times.
  void read_header(const Record& header);

  /// Adds the row's start and its end, on its `date` if it has one; NaN for an empty cell. The
  /// start's cell may hold both.
  void read(Record& row, Key start);

  /// The times in the order read. Gives `moments` their kind, and the offset and the zone that they
  /// state. Refuses dates that stay ambiguous.
  std::vector<double> settle(Moments& moments);

  [[nodiscard]] TimeKind kind() const { return kind_.value_or(TimeKind::number); }
  /// Whether each time that settle() gave is the end of its row's interval.
  [[nodiscard]] bool are_ends() const { return are_ends_; }
  [[nodiscard]] bool has_clock_times() const { return has_clock_times_; }

 private:
  struct Example {
    std::size_t offset = 0;
    std::string title;
    std::string text;
    std::string option;  ///< that would state the order
  };

  /// A time, and the end if the cell holds a span.
  std::pair<WrittenTime, std::optional<WrittenTime>> written(Record& row, Key key);
  void add(Record& row, Key key, WrittenTime time);
  void note_offset(const Record& row, Key key, const WrittenTime& time);
  void require_one_kind(const Record& row, Key key, TimeKind kind);
  void note_order(const Record& row, Key key, WrittenTime& time);
  void settle_order();
  void recognise_dates(Moments& moments);
  void settle_hours();

  const Source* source_;
  Reading* reading_;
  std::vector<double> times_;
  std::vector<std::pair<std::size_t, double>> if_month_first_;  ///< by position in `times_`
  std::optional<TimeKind> kind_;
  Example first_;
  std::optional<Example> day_first_;
  std::optional<Example> month_first_;
  std::optional<Example> ambiguous_;
  CellOffsets offsets_;
  std::optional<Zone> named_zone_;
  HourNumbers hours_;
  bool are_ends_ = false;   ///< by the name of the column `time`
  bool are_hours_ = false;  ///< likewise
  bool has_clock_times_ = false;
  bool has_other_zones_ = false;
};

}  // namespace jsrin
