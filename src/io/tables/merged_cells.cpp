#include "io/tables/merged_cells.hpp"

#include <algorithm>
#include <charconv>
#include <functional>

#include "io/network/numbers.hpp"
#include "io/tables/sheet_xml.hpp"
#include "io/units.hpp"
#include "model/limits.hpp"

namespace jsrin::xml {
namespace {

std::size_t row_of(std::string_view reference) {
  reference.remove_prefix(std::min(reference.find_first_of("0123456789"), reference.size()));
  std::size_t row = 0;
  std::from_chars(reference.data(), reference.data() + reference.size(), row);
  return row;
}

bool is_figure_cell(std::string_view value) {
  const auto figure = read_written_figure(value);
  return figure && (figure->unit.empty() || is_unit(figure->unit));
}

}  // namespace

std::size_t column_of(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter :
       reference.substr(0, reference.find_first_of("0123456789")).substr(0, 4)) {
    column = 26 * column + 1 + static_cast<unsigned char>(letter - 'A');
  }
  return column;
}

MergedCells::MergedCells(const Source& sheet) {
  // They are listed after the rows, which may be a million.
  const std::size_t after_rows = std::min(sheet.text.rfind("sheetData"), sheet.text.size());
  for_each_element({sheet.name, sheet.text.substr(after_rows)}, "mergeCell",
                   [&](pugi::xml_node cell) {
                     const std::string_view first = cell.attribute("ref").value();
                     const std::string_view last = first.substr(first.find(':') + 1);
                     waiting_.push_back({row_of(first), row_of(last), column_of(first),
                                         std::min(column_of(last), limits::kColumns)});
                   });
  std::ranges::sort(waiting_, std::greater{}, &Range::top);
}

void MergedCells::fill(std::size_t number, SheetRow& row) {
  for (; !waiting_.empty() && waiting_.back().top <= number; waiting_.pop_back()) {
    Range& range = waiting_.back();
    const auto cell = std::ranges::lower_bound(row, range.left, {}, &SheetRow::value_type::first);
    if (range.top == number && cell != row.end() && cell->first == range.left) {
      range.value = cell->second;
      open_[range.left] = std::move(range);
    }
  }
  if (row.empty() || open_.empty()) {
    return;
  }
  std::erase_if(open_, [&](const auto& entry) { return entry.second.bottom < number; });
  std::map<std::size_t, std::string> cells(row.begin(), row.end());
  std::size_t filled = 0;
  for (const auto& [left, range] : open_) {
    const std::size_t right = is_figure_cell(range.value) ? range.right : left;
    for (std::size_t column = std::max(left, filled + 1); column <= right; ++column) {
      cells[column] = range.value;
      filled = column;
    }
  }
  row.assign(cells.begin(), cells.end());
}

}  // namespace jsrin::xml
