#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace jsrin {

/// Gathers what a sheet's cells may mean, other than what their text says.
class SheetDoubts {
 public:
  void add_hidden_row() { ++hidden_rows_; }
  void add_formula(std::string_view result);
  /// `cell` is a reference such as "C2".
  void add_text(std::string_view cell, std::string_view text);
  void add_unknown_unit(std::string_view cell, std::string_view unit);

  [[nodiscard]] std::vector<std::string> warnings() const;

 private:
  std::size_t hidden_rows_ = 0;
  std::size_t formulas_ = 0;
  std::size_t formulas_of_zero_ = 0;
  bool text_has_decimal_point_ = false;
  std::string of_thousands_;  ///< a warning about the first such cell
  std::string of_unit_;       ///< likewise
};

}  // namespace jsrin
