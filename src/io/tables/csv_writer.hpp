#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace jsrin {

/// A spreadsheet would run text that starts like a formula, so there it gets an apostrophe.
enum class CsvFor { spreadsheet, program };

/// Without the digits that only the rounding of a sum or a product has made.
double tidied(double figure);

/// Writes a table that a spreadsheet reads as it is meant: text stays text.
class CsvWriter {
 public:
  /// `header` has its commas already, and may be followed by more cells.
  explicit CsvWriter(std::string_view header, CsvFor reader = CsvFor::spreadsheet)
      : text_(header), reader_(reader) {
    text_ += ',';
  }

  /// From now on, numbers are tidied().
  void tidy_numbers() { tidies_ = true; }

  /// Each is text, a count, or a number that may be absent.
  template <class... Cells>
  void cells(const Cells&... cells) {
    ((add(cells), text_ += ','), ...);
  }
  void end_row() { text_.back() = '\n'; }

  /// What has been written. It may be cleared between rows.
  [[nodiscard]] std::string& text() { return text_; }

 private:
  void add(std::size_t count) { text_ += std::to_string(count); }
  void add(double number);
  void add(std::optional<double> number);
  void add(std::string_view cell);

  std::string text_;
  CsvFor reader_;
  bool tidies_ = false;
};

}  // namespace jsrin
