#include "io/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/network/numbers.hpp"
#include "io/tables/header.hpp"
#include "io/tables/unread_columns.hpp"
#include "io/times/written_time.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

std::unique_ptr<CellRows> header_of(const Source& source, ItemKind kind, std::string_view wanted,
                                    const Naming& naming) {
  auto header = find_header(source, kind, naming);
  if (!header) {
    refuse_header(source, kind, naming, wanted);
  }
  return std::make_unique<CsvRows>(std::move(*header));
}

}  // namespace

Table::Table(const Source& source, ItemKind kind, std::string_view wanted, Reading& reading)
    : Table(source, header_of(source, kind, wanted, reading.naming), kind, reading) {}

Table::Table(const Source& source, std::unique_ptr<CellRows> rows, ItemKind kind, Reading& reading)
    : source_(&source),
      kind_(kind),
      reading_(&reading),
      rows_(std::move(rows)),
      row_(source, kind, reading),
      header_(rows_->cells().begin(), rows_->cells().end()),
      samples_(*rows_, kind, reading.naming) {
  row_.start_row(rows_->offset());
  columns_ = choose_columns(header_, samples_, row_, reading.naming);
  if (source.text.find_first_not_of(" \t\n,;") < rows_->offset()) {
    reading.remarks.figures.push_back(
        fmt::format("passed over the text above the header on line {} of {}",
                    source.line(rows_->offset()), source.name));
  }
}

std::string Table::advice_on_times() const {
  const std::string advice = advice_on_timeline();
  return advice.empty() ? advice_on_unread_times(samples_, *reading_) : advice;
}

std::string Table::advice_on_timeline() const {
  for (const ColumnSample& column : samples_.all()) {
    const Spelling* spelling = column.name.spelling;
    if (!reading_->naming.reads_times() && spelling != nullptr && is_time(spelling->key)) {
      return fmt::format(
          "jsrin timeline reads the column {} as times, from a table given with --{}s",
          in_quotes(column.written), kind_name(kind_));
    }
  }
  return {};
}

void Table::leave_out(Key key) {
  row_.column(key)->passed_over = true;
  std::erase_if(columns_, [&](const UsedColumn& used) { return used.key() == key; });
}

/// A comment, the end of a Markdown block, or the header again where two exports were joined.
bool Table::is_remark() const {
  const auto cells = rows_->cells();
  return (cells.size() == 1 && header_.size() > 1 &&
          (cells[0].starts_with('#') || cells[0] == "```")) ||
         (header_.size() > 1 &&
          std::equal(cells.begin(), cells.end(), header_.begin(), header_.end()));
}

/// "Total" and then only figures.
bool Table::is_row_of_totals() const {
  const auto cells = rows_->cells();
  const auto holds_text = [&](const UsedColumn& used) {
    return used.position > 0 && used.position < cells.size() && !cells[used.position].empty() &&
           !is_figure(used.key());
  };
  return is_total(cells.front()) && std::none_of(columns_.begin(), columns_.end(), holds_text);
}

/// A row under the header that holds only the columns' units, as in ",,Gbit/s,[ms],-".
bool Table::take_row_of_units() {
  const auto cells = rows_->cells();
  std::vector<std::pair<Column*, std::string>> units;
  for (const UsedColumn& used : columns_) {
    // A name that is merged over both rows is in both.
    const bool has_cell =
        used.position < cells.size() && cells[used.position] != header_[used.position];
    const std::string cell = has_cell ? cells[used.position] : "";
    Column* column = used.column;
    const Key key = used.key();
    const bool bracketed = cell.size() > 2 && (cell.front() == '[' || cell.front() == '(');
    std::string unit = bracketed ? cell.substr(1, cell.size() - 2) : cell;
    const bool of_time = is_time(key) || key == Key::duration;
    const bool fits = of_time ? seconds_in(unit).has_value()
                              : (is_figure(key) && (is_unit(unit) || unit == "%")) ||
                                    (key == Key::amount && gigabytes_in(unit)) ||
                                    (key == Key::factor && is_weight_unit(unit) &&
                                     !read_written_figure(unit.substr(currency_size(unit))));
    if (fits && (column->name.unit.empty() || column->name.unit == unit)) {
      units.emplace_back(column, std::move(unit));
    } else if (!cell.empty() && !((is_figure(key) || of_time) && unit == "-")) {
      return false;
    }
  }
  for (auto& [column, unit] : units) {
    column->name.unit = std::move(unit);
  }
  return !units.empty() || std::find(cells.begin(), cells.end(), "-") != cells.end();
}

void Table::refuse_stray_cells() const {
  const auto cells = rows_->cells();
  // Empty cells at the header's end, which spreadsheets leave there, are no columns.
  for (std::size_t column = cells.size(); column > 0; --column) {
    if (column <= header_.size() && !header_[column - 1].empty()) {
      break;
    }
    if (!cells[column - 1].empty()) {
      row_.fail(
          fmt::format("{} stands beyond the header's last column; a cell that holds the "
                      "separator needs quotes",
                      in_quotes(cells[column - 1])));
    }
  }
}

void Table::pass_over_row(std::string_view why) {
  if (passed_over_rows_++ == 0) {
    first_passed_over_ = {rows_->offset(), std::string(why)};
  }
}

bool Table::next() {
  while (rows_->next()) {
    if (is_remark() || (std::exchange(is_at_top_, false) && take_row_of_units())) {
      continue;
    }
    if (is_row_of_totals()) {
      first_totals_ = first_totals_.value_or(rows_->offset());
      continue;
    }
    const auto cells = rows_->cells();
    row_.start_row(rows_->offset());
    refuse_stray_cells();
    ++row_count_;
    if (!first_hash_ && cells.front().starts_with('#') && !is_missing_name(cells.front())) {
      first_hash_ = rows_->offset();
    }
    if (!columns_.empty() && cells.size() <= columns_.back().position && short_rows_++ == 0) {
      first_short_row_ = rows_->offset();
    }
    for (const UsedColumn& used : columns_) {
      if (used.is_plain()) {
        row_.put(*used.column,
                 used.position < cells.size() ? std::string_view(cells[used.position]) : "");
      } else {
        row_.put(*used.column, used.text_in(cells, row_));
      }
    }
    return true;
  }
  finish();
  return false;
}

void Table::finish() {
  if (passed_over_rows_ > 0 && passed_over_rows_ == row_count_) {
    source_->fail(first_passed_over_.first, "the table has only rows " + first_passed_over_.second);
  }
  // Semicolons come from places that write a decimal comma, and a point between thousands.
  row_.settle_decimal_mark(rows_->separator() != ';');
  row_.columns().report(*source_, true);
  warn_of_unread_columns(source_->name, samples_, columns_, *reading_);
  if (const std::string advice = advice_on_timeline(); !advice.empty()) {
    reading_->remarks.warnings.push_back(
        fmt::format("{}: all rows are taken to hold at once; {}", source_->name, advice));
  }
  if (first_totals_) {
    reading_->remarks.warnings.push_back(fmt::format("{}: line {}: passed over a row of totals",
                                                     source_->name, source_->line(*first_totals_)));
  }
  if (first_hash_) {
    reading_->remarks.warnings.push_back(
        fmt::format("{}: line {}: a row that starts with # is read like any other; delete it if it "
                    "is a comment",
                    source_->name, source_->line(*first_hash_)));
  }
  if (passed_over_rows_ > 0) {
    reading_->remarks.warnings.push_back(fmt::format(
        "{}: line {}: passed over {} {}", source_->name, source_->line(first_passed_over_.first),
        counted(passed_over_rows_, "row"), first_passed_over_.second));
  }
  if (short_rows_ > 0) {
    reading_->remarks.warnings.push_back(fmt::format(
        "{}: line {}: {} with fewer cells than the header; the missing cells count as empty",
        source_->name, source_->line(first_short_row_), counted(short_rows_, "row")));
  }
}

}  // namespace jsrin
