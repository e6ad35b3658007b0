#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/network/naming.hpp"
#include "io/tables/csv_rows.hpp"
#include "io/times/written_time.hpp"

namespace jsrin {

/// Whether a text is the name of one of the network's nodes, or of one of its links.
using IsPlace = std::function<bool(const std::string&)>;

/// A column's name and its first cells, which show what it holds where the name does not.
struct ColumnSample {
  std::string written;             ///< numbered if an earlier column has the same name
  ColumnName name;                 ///< as a timeline reads it
  std::vector<std::string> cells;  ///< without the missing ones

  [[nodiscard]] bool is_unknown() const { return name.spelling == nullptr && !written.empty(); }

  /// A row of units or of totals must not decide, even beside a single other row.
  template <class Test>
  [[nodiscard]] bool mostly(Test test) const {
    return !cells.empty() && 2 * std::ranges::count_if(cells, test) >= std::ssize(cells);
  }

  [[nodiscard]] bool holds_figures() const;
  [[nodiscard]] bool holds_units() const;
  /// Numbers count as times only if the name speaks of time too.
  [[nodiscard]] std::optional<TimeKind> holds_times() const;
};

/// The columns of one table, in their order.
class ColumnSamples {
 public:
  /// `header` stands on the header. A first column of times that has no name, as pandas writes its
  /// index, is called "time".
  ColumnSamples(const CellRows& header, ItemKind kind, const Naming& naming);

  [[nodiscard]] ItemKind kind() const { return kind_; }
  [[nodiscard]] const std::vector<ColumnSample>& all() const { return columns_; }
  [[nodiscard]] const ColumnSample* find(Key key) const;
  [[nodiscard]] bool has(Key key) const { return find(key) != nullptr; }
  [[nodiscard]] bool has_times() const;
  [[nodiscard]] bool has_ends() const { return has(Key::end) || has(Key::duration); }
  /// The column `start`, or else `time`; null if there is neither.
  [[nodiscard]] const ColumnSample* start() const;

  /// The first unknown column that holds the names of places, if there is one.
  [[nodiscard]] const ColumnSample* unknown_places(const IsPlace& is_place) const;

  /// The key that an unknown column of times or durations would give, if the table lacks it.
  [[nodiscard]] std::optional<Key> missing_time_in(const ColumnSample& column) const;

 private:
  ItemKind kind_;
  std::vector<ColumnSample> columns_;
};

}  // namespace jsrin
