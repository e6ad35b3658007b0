#include "io/tables/csv_writer.hpp"

#include <fmt/format.h>

#include <iterator>

#include "io/text.hpp"

namespace jsrin {

void CsvWriter::add(double number) {
  fmt::format_to(std::back_inserter(text_), "{}", number);
}

void CsvWriter::add(std::optional<double> number) {
  if (number) {
    add(*number);
  }
}

void CsvWriter::add(std::string_view cell) {
  // A spreadsheet would run text that starts like a formula; after an apostrophe it stays text.
  const bool formula = trim(cell).find_first_of("=+-@") == 0 || cell.find_first_of("\t\r") == 0;
  const bool quoted = cell.find_first_of(",;\"\t\n\r") != std::string_view::npos;
  text_ += quoted ? "\"" : "";
  text_ += formula ? "'" : "";
  for (const char letter : cell) {
    text_.append(letter == '"' ? 2 : 1, letter);
  }
  text_ += quoted ? "\"" : "";
}

}  // namespace jsrin
