#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "io/network/record.hpp"
#include "io/tables/column_samples.hpp"

namespace jsrin {

/// Where a table's rows have the cells of one key.
struct UsedColumn {
  std::size_t position = 0;
  Column* column = nullptr;
  /// Later columns of the same name, such as one for each direction, with their positions.
  std::vector<std::pair<std::size_t, const Column*>> twins;
  std::optional<std::size_t> unit;  ///< the position of a column with each figure's unit

  [[nodiscard]] bool is_plain() const { return twins.empty() && !unit; }
  [[nodiscard]] Key key() const { return column->name.spelling->key; }

  /// The row's cell or its twin's, with its unit. Refuses twins that differ.
  [[nodiscard]] std::string text_in(std::span<const std::string> cells, const Record& row) const;
};

/// Announces the header's columns to `row`, marks those that are passed over, and returns the
/// others in their order. Refuses a name that looks like a slip for a missing one.
std::vector<UsedColumn> choose_columns(std::span<const std::string> header,
                                       const ColumnSamples& samples, Record& row,
                                       const Naming& naming);

}  // namespace jsrin
