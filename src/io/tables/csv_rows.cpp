#include "io/tables/csv_rows.hpp"

#include "jsrin/error.hpp"
#include "model/limits.hpp"

namespace jsrin {

bool CsvRows::next() {
  const std::string_view text = source_->text;
  bool empty = true;
  while (empty && position_ < text.size()) {
    row_start_ = position_;
    width_ = 0;
    for (bool more = true; more; ++position_) {
      source_->require_room(row_start_, "columns", width_, limits::kColumns);
      std::string& cell = width_ < cells_.size() ? cells_[width_] : cells_.emplace_back();
      ++width_;
      read_cell(cell);
      empty = empty && cell.empty();
      more = position_ < text.size() && text[position_] == separator_;
    }
  }
  return !empty;
}

std::vector<std::vector<std::string>> CsvRows::peek(std::size_t count) const {
  std::vector<std::vector<std::string>> rows;
  try {
    for (CsvRows ahead = *this; rows.size() < count && ahead.next();) {
      rows.emplace_back(ahead.cells().begin(), ahead.cells().end());
    }
  } catch (const InputError&) {
    return rows;  // the broken row is refused when its turn comes
  }
  return rows;
}

void CsvRows::read_cell(std::string& cell) {
  const std::string_view text = source_->text;
  while (position_ < text.size() && text[position_] == ' ') {
    ++position_;
  }
  const std::size_t opening = position_;
  const bool quoted = position_ < text.size() && text[position_] == '"';
  if (quoted) {
    read_quoted(cell);
  }
  const std::size_t start = position_;
  while (position_ < text.size() && text[position_] != separator_ && text[position_] != '\n') {
    ++position_;
  }
  const std::string_view plain = trim(text.substr(start, position_ - start));
  if (!quoted) {
    cell = plain;
  } else if (!plain.empty()) {
    source_->fail(opening,
                  "a quoted cell is not closed, or has a quote inside that is not doubled");
  }
}

void CsvRows::read_quoted(std::string& cell) {
  const std::string_view text = source_->text;
  const std::size_t opening = position_;
  cell.clear();
  for (bool doubled = true; doubled;) {
    const std::size_t quote = text.find('"', position_ + 1);
    if (quote == std::string_view::npos) {
      source_->fail(opening, "the quote that opens a cell here is never closed");
    }
    doubled = text.substr(quote + 1).starts_with('"');
    cell += text.substr(position_ + 1, quote - position_ - (doubled ? 0 : 1));
    position_ = quote + 1;
  }
  if (const std::string_view trimmed = trim(cell); trimmed.size() != cell.size()) {
    cell = std::string(trimmed);
  }
}

}  // namespace jsrin
