#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace jsrin {

/// A spreadsheet would run text that starts like a formula, so there it gets an apostrophe.
enum class CsvFor { spreadsheet, program };

/// Writes a table that a spreadsheet reads as it is meant: text stays text.
class CsvWriter {
 public:
  /// `header` has its commas already, and may be followed by more cells.
  explicit CsvWriter(std::string_view header, CsvFor reader = CsvFor::spreadsheet)
      : text_(header), reader_(reader) {
    text_ += ',';
  }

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
};

}  // namespace jsrin
