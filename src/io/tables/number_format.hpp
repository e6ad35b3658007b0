#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace jsrin {

/// What a spreadsheet's format says of a number's meaning: that it is a time, a percentage, or in a
/// unit, as in `0.0" Gbit/s"`.
class NumberFormat {
 public:
  NumberFormat() = default;
  explicit NumberFormat(std::string_view code);
  /// One of those that a workbook names by their number alone.
  static NumberFormat built_in(unsigned number);

  [[nodiscard]] bool shows_time() const { return !parts_.empty() && parts_.front().shows_time; }

  /// The number with its unit and all its digits; nothing if the format shows no unit.
  [[nodiscard]] std::optional<std::string> with_its_unit(double value) const;

  [[nodiscard]] std::string_view unknown_unit() const {
    return parts_.empty() ? std::string_view() : parts_.front().unknown_unit;
  }

 private:
  /// The parts between semicolons are for different ranges of numbers.
  struct Part {
    std::string comparison;  ///< such as ">=", if the part states its range
    double limit = 0;
    bool shows_time = false;
    double scale = 1;  ///< from the stored number to the one shown
    std::string unit;
    std::string unknown_unit;  ///< such as "GB/day"

    [[nodiscard]] bool is_for(double value) const;
    /// From the text that stands beside a number which is shown divided by `thousands`.
    void read_unit(std::string_view text, double thousands);
  };

  static Part take_part(std::string_view& code);

  std::vector<Part> parts_;
};

}  // namespace jsrin
