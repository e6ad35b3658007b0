#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace jsrin {

/// A number as people and spreadsheets write it: 1.5, 1,5, 1,234.5, 1 234,5 or 10%.
struct WrittenNumber {
  double value = 0;
  char decimal_mark = 0;  ///< '.' or ',' where the text shows which is in use
  /// As in 1,234 or 1.234: the mark may group thousands instead. `value` takes it as decimal.
  bool ambiguous = false;
};

std::optional<WrittenNumber> read_written_number(std::string_view text);

/// A number with what follows it, as in "10 ms" or "2.5Gbps".
struct WrittenFigure {
  WrittenNumber number;
  std::string_view unit;  ///< not yet known to be one
};

std::optional<WrittenFigure> read_written_figure(std::string_view text);

/// A bare number gains the unit that stands beside it, if one does. Any other text stays as it is.
std::string with_unit(std::string_view text, std::string_view unit);

/// Whether the text is one of the ways to say that there is no figure: empty, NaN, null, N/A, ...
bool is_missing_figure(std::string_view text);
/// Fewer words say so of a name: "NA", "None" and "Nan" may well be one.
bool is_missing_name(std::string_view text);

/// What a workbook's reader gives for a formula whose result is only a placeholder.
inline constexpr std::string_view kNotCalculated = "#UNCALCULATED!";

/// Whether it is what a spreadsheet shows for a formula that failed, such as "#REF!", in any
/// language. "#N/A" says that something is missing instead.
bool is_error_value(std::string_view text);

/// Whether it is one of the ways to write infinity.
bool is_unlimited_figure(std::string_view text);

}  // namespace jsrin
