#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/network/xml.hpp"
#include "io/tables/cell_styles.hpp"

// The XML inside a workbook.
namespace jsrin::xml {

/// Parses one element at a time, since a tree of a million rows would take gigabytes. Elements of
/// this name must not nest.
void for_each_element(const Source& source, std::string_view name,
                      const std::function<void(pugi::xml_node)>& read);

std::vector<std::string> read_shared_strings(const Source& source);

/// What the sheets of one workbook share.
struct BookParts {
  std::vector<std::string> strings;
  CellStyles styles;
  std::size_t packed_size = 0;  ///< limits how long a sheet's text may be
  /// A library that cannot calculate saves 0 for each formula, and asks the next program to.
  bool awaits_calculation = false;
};

struct SheetText {
  std::string csv;  ///< line N is row N
  std::vector<std::string> warnings;
};

SheetText sheet_as_csv(const Source& source, const BookParts& book);

}  // namespace jsrin::xml
