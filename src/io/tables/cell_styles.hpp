#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/tables/number_format.hpp"
#include "io/text.hpp"

namespace jsrin {

/// A workbook stores a date, a percentage or a figure with its unit as a bare number, and only the
/// cell's style tells.
class CellStyles {
 public:
  CellStyles() = default;
  /// From the XML of the workbook and of its styles.
  CellStyles(const Source& book, const Source& styles);

  /// As an ISO date, a clock time or a number with its unit; nothing for a style that adds none.
  [[nodiscard]] std::optional<std::string> shown(std::size_t style, std::string_view stored) const;

  /// What the style shows beside a number, if that looks like a unit but is none of ours.
  [[nodiscard]] std::string_view unknown_unit(std::size_t style) const {
    return style < formats_.size() ? formats_[style].unknown_unit() : "";
  }

 private:
  std::vector<NumberFormat> formats_;  ///< [style]
  bool from_1904_ = false;
};

}  // namespace jsrin
