#include "io/tables/matrix.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "io/network/numbers.hpp"
#include "io/tables/header.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

using Cells = std::span<const std::string>;

/// For a matrix's top row, which may have titles above it.
constexpr std::size_t kRowsTried = 10;

Cells without_empty_end(Cells cells) {
  while (!cells.empty() && cells.back().empty()) {
    cells = cells.first(cells.size() - 1);
  }
  return cells;
}

/// pandas and R write a matrix of links as true and false.
bool is_word(const std::string& cell, std::string_view word) {
  return cell.size() == word.size() && lower_case(cell) == word;
}

/// Matrices of distances write infinity for no link.
bool is_vacant(const std::string& cell) {
  if (cell == "0" || is_word(cell, "false") || is_missing_figure(cell) ||
      is_unlimited_figure(cell)) {
    return true;
  }
  const auto figure = read_written_figure(cell);
  return figure && figure->number.value == 0;
}

bool is_comment(Cells cells) {
  return (cells.front().starts_with('#') || cells.front() == "```") &&
         without_empty_end(cells).size() == 1;
}

/// A row that stands for no node: a comment, the totals, or a rule of dashes.
bool is_aside(Cells row) {
  return is_comment(row) || is_total(row.front()) ||
         (row.front().empty() && std::all_of(row.begin(), row.end(), is_missing_figure));
}

class UnrolledMatrix final : public CellRows {
 public:
  UnrolledMatrix(Matrix matrix, std::array<std::string, 3> header)
      : matrix_(std::move(matrix)),
        cells_(std::move(header)),
        width_(cells_.back().empty() ? 2 : 3) {}

  bool next() override {
    while (column_ < figures_.size() || next_row()) {
      const std::size_t column = column_++;
      const bool counts = !is_vacant(figures_[column]) ||
                          (!matrix_.infinity_is_vacant && is_unlimited_figure(figures_[column]));
      if (counts && !is_total(matrix_.names[column])) {
        cells_[1] = matrix_.names[column];
        cells_[2] = figures_[column];
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] Cells cells() const override { return {cells_.data(), width_}; }
  [[nodiscard]] std::size_t offset() const override {
    return rows_ == 0 ? matrix_.offset : matrix_.body.offset();
  }
  [[nodiscard]] char separator() const override { return matrix_.body.separator(); }

 private:
  bool next_row() {
    while (matrix_.body.next()) {
      const Cells row = without_empty_end(matrix_.body.cells());
      figures_ = row.subspan(matrix_.rows_have_names ? 1 : 0);
      if (figures_.size() > matrix_.names.size()) {
        matrix_.body.fail(in_quotes(figures_.back()) + " stands beyond the matrix's last column");
      }
      if (!is_comment(row) && !(matrix_.rows_have_names && is_total(row.front()))) {
        cells_[0] = matrix_.rows_have_names ? row.front() : matrix_.names[rows_];
        ++rows_;
        column_ = 0;
        if (!figures_.empty()) {
          return true;
        }
      }
    }
    figures_ = {};
    return false;
  }

  Matrix matrix_;
  std::array<std::string, 3> cells_;
  std::size_t width_;
  Cells figures_;
  std::size_t rows_ = 0;
  std::size_t column_ = 0;
};

/// Whether each name has its row, in any order. If so, names take their rows' letter case.
bool match_rows_to_names(Matrix& matrix) {
  std::vector<std::string> names = matrix.names;
  std::unordered_multimap<std::string, std::string*> waiting;
  for (std::string& name : names) {
    if (!is_total(name)) {
      waiting.emplace(folded(name), &name);
    }
  }
  const std::size_t nodes = waiting.size();
  for (CsvRows body = matrix.body; body.next();) {
    const std::string& label = body.cells().front();
    if (is_aside(body.cells())) {
      continue;
    }
    const auto [first, last] = waiting.equal_range(folded(label));
    const auto exact =
        std::find_if(first, last, [&](const auto& entry) { return *entry.second == label; });
    if (label.empty() || first == last) {
      return false;
    }
    const auto found = exact == last ? first : exact;
    *found->second = label;
    waiting.erase(found);
  }
  if (!waiting.empty() || nodes < 2) {
    return false;
  }
  matrix.names = std::move(names);
  return true;
}

/// Without names on its rows, only its empty diagonal tells a matrix from a list of links.
bool is_bare_square(Matrix matrix) {
  const auto is_cell = [](const std::string& cell) {
    return is_vacant(cell) || is_word(cell, "true") || read_written_figure(cell);
  };
  std::size_t rows = 0;
  while (matrix.body.next()) {
    const Cells row = matrix.body.cells();
    if (is_comment(row)) {
      continue;
    }
    if (rows == matrix.names.size() || row.size() < matrix.names.size() || !is_vacant(row[rows]) ||
        without_empty_end(row).size() > matrix.names.size() ||
        !std::all_of(row.begin(), row.end(), is_cell)) {
      return false;
    }
    ++rows;
  }
  return rows == matrix.names.size();
}

/// `rows` stands on the top row. Nothing unless most of its names have a row.
std::optional<std::pair<std::size_t, std::string>> first_mismatch(CsvRows rows) {
  const Cells top = without_empty_end(rows.cells());
  const std::vector<std::string> names(top.begin() + 1, top.end());
  const std::size_t top_offset = rows.offset();
  std::unordered_map<std::string, bool> has_row;
  for (const std::string& name : names) {
    if (!is_total(name)) {
      has_row.emplace(folded(name), false);
    }
  }
  std::optional<std::pair<std::size_t, std::string>> mismatch;
  std::size_t matched = 0;
  while (rows.next()) {
    if (is_aside(rows.cells())) {
      continue;
    }
    const std::string& label = rows.cells().front();
    const auto column = has_row.find(folded(label));
    if (column != has_row.end() && !std::exchange(column->second, true)) {
      ++matched;
    } else if (!mismatch) {
      mismatch.emplace(rows.offset(),
                       fmt::format("the row {} {}", in_quotes(label),
                                   column == has_row.end() ? "has no column" : "is there twice"));
    }
  }
  for (const std::string& name : names) {
    if (!mismatch && !is_total(name) && !has_row.at(folded(name))) {
      mismatch.emplace(top_offset, fmt::format("the column {} has no row", in_quotes(name)));
    }
  }
  return matched >= 2 && 2 * matched > has_row.size() ? mismatch : std::nullopt;
}

class MatrixFinder {
 public:
  MatrixFinder(ItemKind kind, const Naming& naming, const NodeNames* nodes)
      : kind_(kind), naming_(naming), nodes_(nodes) {}

  /// Tries each of the first rows as the top one, until one is too wide to be a title.
  [[nodiscard]] std::optional<Matrix> find(CsvRows rows) const {
    std::size_t titles = 0;
    for (std::size_t tried = 0; tried < kRowsTried; ++tried) {
      const CsvRows before = rows;
      if (!rows.next()) {
        break;
      }
      const Cells top = without_empty_end(rows.cells());
      if (top.size() < 2 || (top.front().starts_with('#') && rows.separator() == ' ')) {
        ++titles;
        continue;
      }
      if (tried == titles && top.size() > 2 && !top.front().empty()) {
        const Matrix bare{before, numbers_up_to(top.size()), false, false, "", rows.offset()};
        if (is_bare_square(bare)) {
          return bare;
        }
      }
      if (auto matrix = with_names(rows, top)) {
        return matrix;
      }
      CsvRows below = rows;
      if (!below.next() || without_empty_end(below.cells()).size() <= top.size()) {
        break;
      }
    }
    return std::nullopt;
  }

 private:
  static std::vector<std::string> numbers_up_to(std::size_t count) {
    std::vector<std::string> numbers;
    numbers.reserve(count);
    for (std::size_t number = 0; number < count; ++number) {
      numbers.push_back(std::to_string(number));
    }
    return numbers;
  }

  [[nodiscard]] bool names_a_key(Cells cells) const {
    return std::any_of(cells.begin(), cells.end(), [&](const std::string& cell) {
      return naming_.read(kind_, cell).spelling != nullptr;
    });
  }

  /// Two nodes or more, and more nodes than other names, none of which is a key.
  [[nodiscard]] bool are_mostly_nodes(Cells names) const {
    std::size_t found = 0;
    for (const std::string& name : names) {
      if (nodes_ != nullptr && nodes_->find(name)) {
        ++found;
      } else if (names_a_key({&name, 1})) {
        return false;
      }
    }
    return found >= 2 && 2 * found > names.size();
  }

  [[nodiscard]] std::optional<Matrix> with_names(const CsvRows& rows, Cells top) const {
    Matrix matrix{rows, {top.begin() + 1, top.end()}, true, true, top.front(), rows.offset()};
    const bool corner_is_node = nodes_ != nullptr && nodes_->find(top.front());
    if (match_rows_to_names(matrix) || (!corner_is_node && are_mostly_nodes(matrix.names))) {
      return matrix;
    }
    // R leaves out the corner, and pandas may leave out the names of the rows.
    matrix.names.insert(matrix.names.begin(), std::exchange(matrix.corner, ""));
    if (match_rows_to_names(matrix)) {
      return matrix;
    }
    matrix.rows_have_names = false;
    return !names_a_key(top) && std::none_of(top.begin(), top.end(), is_total) &&
                   is_bare_square(matrix)
               ? std::optional(matrix)
               : std::nullopt;
  }

  ItemKind kind_;
  const Naming& naming_;
  const NodeNames* nodes_;
};

}  // namespace

std::string Matrix::figure_name(ItemKind kind, Key usual, const Naming& naming) const {
  if (naming.read(kind, "cells").mapped) {
    return is_unit(corner) ? fmt::format("cells ({})", corner) : "cells";
  }
  const ColumnName named = naming.read(kind, corner);
  if (named.spelling != nullptr && is_figure(named.spelling->key)) {
    return corner;
  }
  const std::string unit = is_unit(corner) ? corner : unit_in_name(corner);
  const std::string_view name = unit_factor(unit, "s")   ? "latency"
                                : unit_factor(unit, "m") ? "length"
                                                         : key_name(kind, usual);
  return unit.empty() ? std::string(name) : fmt::format("{} ({})", name, unit);
}

std::optional<Matrix> find_matrix(const Source& source, ItemKind kind, const Naming& naming,
                                  const NodeNames* nodes) {
  for (const char separator : std::string(kSeparators) + ' ') {
    try {
      if (auto matrix = MatrixFinder(kind, naming, nodes).find({source, separator})) {
        return matrix;
      }
    } catch (const InputError&) {
      continue;  // quotes that make no sense with this separator
    }
  }
  return std::nullopt;
}

void refuse_broken_matrix(const Source& source) {
  for (const char separator : kSeparators) {
    std::optional<std::pair<std::size_t, std::string>> mismatch;
    try {
      CsvRows rows(source, separator);
      for (std::size_t tried = 0; tried < kRowsTried && rows.next(); ++tried) {
        if (without_empty_end(rows.cells()).size() > 2) {
          mismatch = first_mismatch(rows);
          break;
        }
      }
    } catch (const InputError&) {
      continue;  // quotes that make no sense with this separator
    }
    if (mismatch) {
      source.fail(
          mismatch->first,
          fmt::format("this looks like a matrix, but {}; a matrix has the same names in its "
                      "first row and its first column",
                      mismatch->second));
    }
  }
}

std::unique_ptr<CellRows> unrolled(const Matrix& matrix, std::array<std::string, 3> header) {
  return std::make_unique<UnrolledMatrix>(matrix, std::move(header));
}

MatrixShape shape_of(const Matrix& matrix) {
  std::unordered_map<std::string_view, std::size_t> positions;
  for (const std::string& name : matrix.names) {
    if (!is_total(name)) {
      positions.emplace(name, positions.size());
    }
  }
  MatrixShape shape;
  std::array<std::size_t, 2> sides{};
  for (UnrolledMatrix rows(matrix, {"", "", "figure"}); rows.next();) {
    const Cells cells = rows.cells();
    if (cells[0] != cells[1]) {
      ++sides[positions.at(cells[0]) < positions.at(cells[1]) ? 0 : 1];
      shape.only_ones =
          shape.only_ones && (is_word(cells[2], "true") ||
                              read_written_number(cells[2]).value_or(WrittenNumber()).value == 1);
    }
  }
  const std::size_t pairs = positions.size() * (positions.size() - 1) / 2;
  shape.triangular = std::min(sides[0], sides[1]) == 0;
  shape.full = positions.size() > 3 && std::max(sides[0], sides[1]) == pairs;
  return shape;
}

}  // namespace jsrin
