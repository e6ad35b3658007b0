#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/json.hpp"
#include "io/network/columns.hpp"
#include "io/network/numbers.hpp"

namespace jsrin {

/// The current row of a table, or the attributes of the current node or edge of a graph. A key may
/// be absent, which leaves it to the preset, or present in a table with its cell empty.
class Record {
 public:
  struct Cell {
    Column* column = nullptr;
    std::string text;
  };

  Record(const Source& source, ItemKind kind, Reading& reading)
      : source_(&source), kind_(kind), reading_(&reading), columns_(kind, reading) {}

  /// Becomes an object whose members are the attributes. A missing figure is an absent one.
  void load(const Json& object);

  /// Becomes a row without cells, which put() then adds. A missing figure is an empty cell.
  void start_row(std::size_t offset);
  void put(Column& column, std::string_view text);
  /// Makes has() true for a column of the header.
  void announce(Column& column) { cell(column.name.spelling->key).column = &column; }

  /// Whether a unit beside the key's cells can be theirs, and whether this one converts.
  [[nodiscard]] bool takes_unit(Key key) const;
  [[nodiscard]] bool converts(Key key, std::string_view unit) const;

  [[nodiscard]] ItemKind kind() const { return kind_; }
  Columns& columns() { return columns_; }
  Reading& reading() { return *reading_; }
  [[nodiscard]] std::size_t offset() const { return offset_; }

  /// Null for an absent key.
  [[nodiscard]] Column* column(Key key) const { return cell(key).column; }
  [[nodiscard]] bool has(Key key) const { return column(key) != nullptr; }
  [[nodiscard]] const std::string& text(Key key) const { return cell(key).text; }
  /// For a key that has no default.
  [[nodiscard]] const std::string& required_text(Key key) const;
  /// The unit in the value, or else in the name.
  [[nodiscard]] std::string_view unit(Key key) const;

  /// These give nothing for an absent key and for an empty cell. Units are converted.
  std::optional<double> number(Key key);
  std::optional<double> figure(Key key);  ///< not negative
  [[nodiscard]] std::optional<bool> flag(Key key) const;

  /// The cells of Key::amount that are not empty.
  [[nodiscard]] const std::vector<Cell>& amounts() const { return amounts_; }
  /// As figure(), for one of those, or a part of any cell. It becomes the text of its key.
  double figure_in(Cell part);

  /// Refuses 1,234 unless other numbers have shown that the comma is the decimal mark. Likewise
  /// 1.234, where `point_is_usual` is false or other numbers have a decimal comma.
  void settle_decimal_mark(bool point_is_usual);

  [[noreturn]] void fail(Key key, std::string_view cause) const;
  [[noreturn]] void fail(std::string_view cause) const { source_->fail(offset_, cause); }

 private:
  /// What the numbers read so far show about one of the two marks.
  struct Mark {
    bool is_decimal = false;
    std::optional<Cell> first_ambiguous;
    std::size_t offset = 0;
  };

  Cell& cell(Key key) { return cells_[static_cast<std::size_t>(key)]; }
  [[nodiscard]] const Cell& cell(Key key) const { return cells_[static_cast<std::size_t>(key)]; }

  static void pass_over(Column& column, std::string_view text);
  const Json* figure_for_unit(const Json& object, const std::string& name, std::string_view unit);
  std::vector<const Json*> load_figures_with_units(const Json& object);
  void refuse_error_value(const Column& column, Key key, std::string_view text) const;
  void load_attribute(const std::string& name, const Json& value);
  [[nodiscard]] Key key_for(const Column& column, std::string_view text) const;
  [[nodiscard]] bool is_on_trial(const Column& column) const;
  [[nodiscard]] bool suits(const Column& column, Key key, std::string_view text) const;
  [[nodiscard]] bool lacks_name(Key key, std::string_view text) const;
  [[nodiscard]] std::optional<WrittenFigure> read_weight(const Cell& read) const;
  double factor(Key key, std::string_view unit);
  void refuse_ambiguous(const Mark& mark) const;

  const Source* source_;
  ItemKind kind_;
  Reading* reading_;
  Columns columns_;
  std::size_t offset_ = 0;
  bool of_graph_ = false;
  std::array<Cell, kKeyCount> cells_;
  std::vector<Cell> amounts_;
  Mark point_;
  Mark comma_;
};

/// An id or an attribute as text: a string itself, anything else as JSON.
std::string attribute_text(const Json& value);

}  // namespace jsrin
