#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "io/network/reading.hpp"
#include "io/text.hpp"

namespace jsrin {

/// A column of a table, or an attribute of a graph's nodes or edges, and what became of it.
struct Column {
  std::string written;
  ColumnName name;
  std::optional<std::string> unit_of;  ///< of an unknown name, as figure_of_unit() gives it
  std::optional<Key> read_as;          ///< once one of its figures has been used
  bool passed_over = false;            ///< in at least one row
  /// Under a name that may mean something else, only the values that suit the key count. This is
  /// the first that did not, after its offset.
  std::optional<std::pair<std::size_t, std::string>> first_misfit;
  std::size_t misfits = 0;
  bool suits_key = false;  ///< in at least one row
  std::size_t missing = 0;
  std::size_t first_missing = 0;                       ///< an offset in the file
  std::map<std::string, double, std::less<>> factors;  ///< of the units met so far
  std::string weight_unit;                             ///< the currency or the like in its cells

  /// What an error calls it.
  [[nodiscard]] std::string title() const {
    return name.mapped || name.is_guess() || name.names(Key::amount)
               ? printable(written)
               : std::string(name.spelling->name);
  }
};

/// All the names that one file has for one kind of item.
class Columns {
 public:
  Columns(ItemKind kind, Reading& reading) : kind_(kind), reading_(&reading) {}

  /// The reference stays valid.
  Column& named(const std::string& written);

  /// Tells which were taken under other names, which lack figures, and which were not used.
  void report(const Source& source, bool of_table) const;

 private:
  [[nodiscard]] bool lists_changes() const {
    return reading_->naming.reads_times() && kind_ != ItemKind::user;
  }
  [[nodiscard]] bool supplies(Key key) const;
  void report_taken(const Source& source, const Column& column) const;
  void report_missing(const Source& source, const Column& column, bool of_table) const;
  void report_misfits(const Source& source, const Column& column) const;
  void report_passed_over(const Source& source, bool of_table) const;
  void report_unasked(const Source& source, bool of_table) const;

  ItemKind kind_;
  Reading* reading_;
  std::deque<Column> columns_;
  std::unordered_map<std::string_view, Column*> by_name_;
};

}  // namespace jsrin
