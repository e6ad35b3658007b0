#include "io/tables/sheet_doubts.hpp"

#include <fmt/format.h>

#include "io/network/numbers.hpp"
#include "io/text.hpp"

namespace jsrin {

void SheetDoubts::add_formula(std::string_view result) {
  ++formulas_;
  formulas_of_zero_ += result == "0" ? 1 : 0;
}

void SheetDoubts::add_text(std::string_view cell, std::string_view text) {
  const bool may_tell = !text_has_decimal_point_ && text.find('.') != std::string_view::npos;
  const auto number = may_tell ? read_written_number(trim(text)) : std::nullopt;
  if (!number || !number->ambiguous) {
    text_has_decimal_point_ = text_has_decimal_point_ || (number && number->decimal_mark == '.');
  } else if (of_thousands_.empty()) {
    of_thousands_ = fmt::format(
        "cell {} holds {} as text, and its point is taken as a decimal one; if it marks thousands, "
        "convert such cells to numbers",
        printable(cell), in_quotes(text));
  }
}

void SheetDoubts::add_unknown_unit(std::string_view cell, std::string_view unit) {
  if (of_unit_.empty()) {
    of_unit_ = fmt::format(
        "the format of cell {} shows {}, which is no unit that can be converted, so such figures "
        "are taken as they stand",
        printable(cell), in_quotes(unit));
  }
}

std::vector<std::string> SheetDoubts::warnings() const {
  std::vector<std::string> warnings;
  if (hidden_rows_ > 0) {
    warnings.push_back(fmt::format("read {} too; delete any that should not count",
                                   counted(hidden_rows_, "hidden or filtered row")));
  }
  // LibreOffice saves the placeholders of a library's workbook again, as if they were results.
  if (formulas_ > 1 && formulas_of_zero_ == formulas_) {
    warnings.push_back(fmt::format(
        "all {} formulas give 0, as they do before they are calculated; have a spreadsheet program "
        "recalculate everything, and save the workbook",
        formulas_));
  }
  if (!of_thousands_.empty() && !text_has_decimal_point_) {
    warnings.push_back(of_thousands_);
  }
  if (!of_unit_.empty()) {
    warnings.push_back(of_unit_);
  }
  return warnings;
}

}  // namespace jsrin
