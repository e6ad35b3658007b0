#include "io/tables/used_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/units.hpp"

namespace jsrin {
namespace {

void refuse_slip(const Column& column, const Record& row, const Naming& naming) {
  const Spelling* meant = naming.mistyped(row.kind(), column.written);
  if (meant != nullptr && !row.has(meant->key) &&
      naming.unasked(row.kind(), column.written) == nullptr) {
    row.fail(
        fmt::format("unknown column {0}; the nearest known one is \"{1}\". Correct it, say that it "
                    "is that with --map {2}.{1}=NAME, or rename it to have it passed over",
                    in_quotes(column.written), meant->name, kind_name(row.kind())));
  }
}

[[noreturn]] void refuse_twins(const Record& row, const Column& one, const Column& other) {
  const std::string_view key = key_name(row.kind(), one.name.spelling->key);
  row.fail(
      fmt::format("{}: there are two columns of this name, and they differ; choose one with {} "
                  "or {}",
                  one.title(), map_option(row.kind(), key, one.written),
                  map_option(row.kind(), key, other.written)));
}

/// Whether a later column, which the header calls `written`, has the name of one in use.
bool is_twin(const Column& used, const std::string& written, const Record& row,
             const Naming& naming) {
  if (used.name.mapped || used.written == written) {
    return !used.name.mapped;
  }
  // Exports have their times in two zones, or their prices in two currencies. The first counts.
  const ColumnName name = naming.read(row.kind(), written);
  return name.spelling == used.name.spelling && name.amount == used.name.amount &&
         !name.is_guess() && !is_time(name.spelling->key) && name.spelling->key != Key::factor;
}

/// The figure that a column of units is named after. For "unit" alone, the one to its left, or else
/// the only one, that can be in such units.
UsedColumn* figure_for_units(const ColumnSample& units, std::size_t position,
                             std::vector<UsedColumn>& used, const Record& row,
                             const Naming& naming) {
  const auto figure = figure_of_unit(units.written);
  // Beside one unit, an unknown one is refused in its row.
  if (!figure || (!units.cells.empty() && std::ranges::none_of(units.cells, is_unit_of_figure))) {
    return nullptr;
  }
  std::vector<UsedColumn*> fitting;
  for (UsedColumn& each : used) {
    const auto converts = [&](const std::string& unit) { return row.converts(each.key(), unit); };
    const bool is_meant = figure->empty() ? units.mostly(converts)
                                          : plain_name(each.column->written) == *figure ||
                                                naming.read(row.kind(), *figure).names(each.key());
    if (!is_meant || each.unit || !row.takes_unit(each.key())) {
      continue;
    }
    if (each.position + 1 == position) {
      return &each;
    }
    fitting.push_back(&each);
  }
  return fitting.size() == 1 ? fitting.front() : nullptr;
}

}  // namespace

std::string UsedColumn::text_in(std::span<const std::string> cells, const Record& row) const {
  const auto cell_at = [&](std::size_t at) {
    return at < cells.size() ? std::string_view(cells[at]) : "";
  };
  std::string_view text = cell_at(position);
  for (const auto& [at, twin] : twins) {
    if (is_missing_figure(text) && !cell_at(at).empty()) {
      text = cell_at(at);
    } else if (!is_missing_figure(cell_at(at)) && cell_at(at) != text) {
      refuse_twins(row, *column, *twin);
    }
  }
  return with_unit(text, unit ? cell_at(*unit) : "");
}

std::vector<UsedColumn> choose_columns(std::span<const std::string> header,
                                       const ColumnSamples& samples, Record& row,
                                       const Naming& naming) {
  std::vector<Column*> all;
  for (const ColumnSample& sample : samples.all()) {
    Column& column = *all.emplace_back(&row.columns().named(sample.written));
    column.name = sample.name.spelling == nullptr ? ColumnName() : column.name;
    if (column.name.spelling == nullptr) {
      continue;
    }
    const Column* rival = row.column(column.name.spelling->key);
    if (rival == nullptr || column.name.rank < rival->name.rank) {
      row.announce(column);
    }
  }
  std::vector<UsedColumn> used;
  std::vector<std::size_t> others;
  for (std::size_t position = 0; position < all.size(); ++position) {
    Column* column = all[position];
    if (column->name.names(Key::amount) ||
        (column->name.spelling != nullptr && row.column(column->name.spelling->key) == column)) {
      used.push_back({position, column});
    } else if (!column->written.empty()) {
      others.push_back(position);
    }
  }
  for (const std::size_t position : others) {
    Column& column = *all[position];
    const auto first = std::find_if(used.begin(), used.end(), [&](const UsedColumn& each) {
      return is_twin(*each.column, header[position], row, naming);
    });
    if (first != used.end()) {
      if (naming.read(row.kind(), header[position]).unit != first->column->name.unit) {
        refuse_twins(row, *first->column, column);
      }
      first->twins.emplace_back(position, &column);
    } else if (auto* figure =
                   figure_for_units(samples.all()[position], position, used, row, naming)) {
      figure->unit = position;
    } else {
      refuse_slip(column, row, naming);
      column.passed_over = true;
    }
  }
  return used;
}

}  // namespace jsrin
