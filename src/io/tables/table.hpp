#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/network/record.hpp"
#include "io/tables/csv_rows.hpp"
#include "io/tables/used_columns.hpp"

namespace jsrin {

/// A table as people save it, read a row at a time.
class Table {
 public:
  /// `rows` stands on the header.
  Table(const Source& source, std::unique_ptr<CellRows> rows, ItemKind kind, Reading& reading);
  /// Finds the header. `wanted` says which columns the table should have, for when it has none.
  Table(const Source& source, ItemKind kind, std::string_view wanted, Reading& reading);

  /// Moves to the next row. At the end it refuses ambiguous numbers, tells what became of the
  /// columns, and returns false.
  bool next();

  /// Before the first next(), it stands on the header, and only has() is of use.
  Record& row() { return row_; }

  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
  /// Of the current row, also those of unknown columns.
  [[nodiscard]] std::span<const std::string> cells() const { return rows_->cells(); }
  [[nodiscard]] const ColumnSamples& samples() const { return samples_; }

  /// For a table whose rows clash because a column of times is not read: what to do instead.
  [[nodiscard]] std::string advice_on_times() const;

  /// Passes over the column of this key after all.
  void leave_out(Key key);
  /// The current row is of no use, which a warning will say. `why` is as in "without a factor".
  void pass_over_row(std::string_view why);

 private:
  [[nodiscard]] std::string advice_on_timeline() const;
  [[nodiscard]] bool is_remark() const;
  [[nodiscard]] bool is_row_of_totals() const;
  bool take_row_of_units();
  void refuse_stray_cells() const;
  void finish();

  const Source* source_;
  ItemKind kind_;
  Reading* reading_;
  std::unique_ptr<CellRows> rows_;
  Record row_;
  std::vector<std::string> header_;
  ColumnSamples samples_;
  std::vector<UsedColumn> columns_;
  bool is_at_top_ = true;
  std::size_t row_count_ = 0;
  std::size_t short_rows_ = 0;
  std::size_t first_short_row_ = 0;
  std::optional<std::size_t> first_totals_;
  std::optional<std::size_t> first_hash_;
  std::size_t passed_over_rows_ = 0;
  std::pair<std::size_t, std::string> first_passed_over_;  ///< its offset, and why
};

}  // namespace jsrin
