#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/text.hpp"

namespace jsrin {

inline constexpr std::string_view kSeparators = ",;\t|";

/// A table's rows, each a list of cells.
class CellRows {
 public:
  virtual ~CellRows() = default;

  /// Moves to the next row that is not empty; false at the end.
  virtual bool next() = 0;

  [[nodiscard]] virtual std::span<const std::string> cells() const = 0;
  [[nodiscard]] virtual std::size_t offset() const = 0;
  [[nodiscard]] virtual char separator() const = 0;

  /// Up to so many of the next rows, without moving. None, if the rows are of our own making.
  [[nodiscard]] virtual std::vector<std::vector<std::string>> peek(std::size_t /*count*/) const {
    return {};
  }
};

/// Splits text into rows of trimmed cells. A cell in double quotes may hold the separator, line
/// ends and doubled quotes.
class CsvRows final : public CellRows {
 public:
  CsvRows(const Source& source, char separator, std::size_t start = 0)
      : source_(&source), separator_(separator), position_(start) {}

  bool next() override;

  [[nodiscard]] std::span<const std::string> cells() const override {
    return {cells_.data(), width_};
  }
  [[nodiscard]] std::size_t offset() const override { return row_start_; }
  [[nodiscard]] char separator() const override { return separator_; }
  [[nodiscard]] std::vector<std::vector<std::string>> peek(std::size_t count) const override;

  [[noreturn]] void fail(std::string_view cause) const { source_->fail(row_start_, cause); }

 private:
  void read_cell(std::string& cell);
  void read_quoted(std::string& cell);

  const Source* source_;
  char separator_;
  std::size_t position_;
  std::size_t row_start_ = 0;
  std::vector<std::string> cells_;  ///< kept from row to row, for their storage
  std::size_t width_ = 0;
};

}  // namespace jsrin
