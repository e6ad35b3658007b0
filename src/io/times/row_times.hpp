#pragma once

#include <vector>

#include "io/tables/table.hpp"
#include "io/times/schedule.hpp"
#include "io/times/time_cells.hpp"

namespace jsrin {

/// Whether the table has a column that says when its rows hold.
bool has_times(const Source& source, ItemKind kind, const Naming& naming);

/// Reads when each row of a table holds, from `time`, or from `start` and `end` or `duration`.
class RowTimes {
 public:
  /// The table stands on its header. With a `lifetime`, no row without an end lasts longer.
  RowTimes(const Source& source, Table& table, Reading& reading,
           std::optional<Duration> lifetime = std::nullopt);

  /// Whether rows have a `time` and no more.
  [[nodiscard]] bool are_snapshots() const { return schedule_.moments.start_periods; }

  /// Once for each row. The stay has its times only after finish(), which needs the same `owner` in
  /// all rows about one thing.
  Stay& read(Record& row);
  [[nodiscard]] bool row_has_time() const { return row_has_time_; }

  /// The stays in the order of their rows. Refuses an end before its start.
  Schedule finish() &&;

 private:
  double read_length(Record& row);
  bool ends_past_midnight(Stay& stay) const;
  std::vector<std::size_t> settle_zone();
  void require_order(const Stay& stay, double start, double end) const;
  void leave_out_skipped(const std::vector<std::size_t>& rows);
  bool continue_past_midnight();
  void move_ends_to_starts();
  void warn_of_rows_without_time() const;

  const Source* source_;
  Reading* reading_;
  Key start_;
  std::optional<Duration> lifetime_;
  TimeCells cells_;
  Schedule schedule_;
  std::vector<double> lengths_;
  std::optional<std::size_t> plain_length_;  ///< the offset of the first without a unit
  std::optional<std::size_t> timed_length_;
  bool row_has_time_ = false;
};

}  // namespace jsrin
