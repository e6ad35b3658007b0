#include "io/tables/csv_writer.hpp"

#include <fmt/format.h>

#include <cmath>
#include <iterator>

#include "io/text.hpp"

namespace jsrin {

double tidied(double figure) {
  // Most figures are whole, and a large plan has millions.
  if (figure == std::floor(figure)) {
    return figure;
  }
  return parse_number(fmt::format("{:.12g}", figure)).value_or(figure);
}

void CsvWriter::add(double number) {
  fmt::format_to(std::back_inserter(text_), "{}", tidies_ ? tidied(number) : number);
}

void CsvWriter::add(std::optional<double> number) {
  if (number) {
    add(*number);
  }
}

void CsvWriter::add(std::string_view cell) {
  const bool formula = reader_ == CsvFor::spreadsheet &&
                       (trim(cell).find_first_of("=+-@") == 0 || cell.find_first_of("\t\r") == 0) &&
                       !parse_number(cell);
  const bool quoted = cell.find_first_of(",;\"\t\n\r") != std::string_view::npos;
  text_ += quoted ? "\"" : "";
  text_ += formula ? "'" : "";
  for (const char letter : cell) {
    text_.append(letter == '"' ? 2 : 1, letter);
  }
  text_ += quoted ? "\"" : "";
}

}  // namespace jsrin
