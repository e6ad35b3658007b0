#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "io/text.hpp"

namespace jsrin::xml {

/// The cells of one row that are not empty, each after its column, in order. Columns count from 1.
using SheetRow = std::vector<std::pair<std::size_t, std::string>>;

/// From a reference such as "AB12"; 0 if there is none.
std::size_t column_of(std::string_view reference);

/// A sheet saves a merged cell's value once, and shows it beside each of its rows.
class MergedCells {
 public:
  explicit MergedCells(const Source& sheet);

  /// For rows in order. A number goes to every column of its cell too. Text does not, since that
  /// is how titles and notes are written; nor does anything go to a row that is otherwise empty.
  void fill(std::size_t number, SheetRow& row);

 private:
  struct Range {
    std::size_t top = 0;
    std::size_t bottom = 0;
    std::size_t left = 0;
    std::size_t right = 0;
    std::string value;
  };

  std::vector<Range> waiting_;         ///< the last is the topmost
  std::map<std::size_t, Range> open_;  ///< by their left columns
};

}  // namespace jsrin::xml
