#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/text.hpp"

namespace jsrin {

/// A workbook stores a date or a time as a number of days, and only the cell's style tells.
class DateStyles {
 public:
  DateStyles() = default;
  /// From the XML of the workbook and of its styles.
  DateStyles(const Source& book, const Source& styles);

  /// As an ISO date or a clock time; nothing for a style that shows a number.
  [[nodiscard]] std::optional<std::string> shown(std::size_t style, std::string_view stored) const;

 private:
  std::vector<bool> shows_time_;  ///< [style]
  bool from_1904_ = false;
};

}  // namespace jsrin
