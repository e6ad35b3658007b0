#include "io/tables/unread_columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/units.hpp"

namespace jsrin {
namespace {

/// Empty if no such column is left unread.
std::string advice_on_unread_times(ItemKind kind, const ColumnSamples& columns,
                                   const Reading& reading) {
  // Outside a timeline, the dates of sites and links are mostly those of their building.
  const bool matters = reading.is_for_timeline ? kind != ItemKind::slice &&
                                                     (kind != ItemKind::link || columns.has_times())
                                               : kind == ItemKind::user && !columns.has_times();
  std::vector<std::pair<const ColumnSample*, Key>> found;
  for (const ColumnSample& column : columns.all()) {
    const auto key = matters ? columns.missing_time_in(column) : std::nullopt;
    if (key && !reading.naming.is_switched_off(kind, *key) &&
        (reading.is_for_timeline || column.holds_times() != TimeKind::number)) {
      found.emplace_back(&column, *key);
    }
  }
  if (found.empty()) {
    return {};
  }
  const auto& [column, key] = found.front();
  std::string advice = fmt::format(
      "the column {} holds times, which are not read{}; {} {}", in_quotes(column->written),
      columns.has_times() ? "" : ", so all rows hold at once",
      reading.is_for_timeline ? "give" : "jsrin timeline reads them with",
      map_option(kind, key_name(kind, key), column->written));
  if (found.size() > 1 && !columns.has_times()) {
    advice += fmt::format(", or {} {}", map_option(kind, "start", column->written),
                          map_option(kind, "end", found[1].first->written));
  }
  return advice;
}

bool holds_zones(const ColumnSample& column) {
  const std::string name = plain_name(column.written);
  return !column.cells.empty() &&
         (name == "tz" || name.ends_with("timezone") || name == "utcoffset");
}

}  // namespace

void warn_of_unread_columns(std::string_view source, ItemKind kind, const ColumnSamples& columns,
                            const std::vector<UsedColumn>& used, Reading& reading) {
  const auto warn = [&](const std::string& text) {
    reading.remarks.warnings.push_back(fmt::format("{}: {}", source, text));
  };
  if (const std::string advice = advice_on_unread_times(kind, columns, reading); !advice.empty()) {
    warn(advice);
  }
  for (std::size_t position = 0; position < columns.all().size(); ++position) {
    const ColumnSample& column = columns.all()[position];
    const auto gives_units = [&](const UsedColumn& figure) { return figure.unit == position; };
    if (!column.is_unknown() || std::any_of(used.begin(), used.end(), gives_units)) {
      continue;
    }
    if (reading.naming.reads_times() && !reading.zone && holds_zones(column)) {
      warn(fmt::format("the column {} is not read; if the times are in {}, give that as --zone",
                       in_quotes(column.written), in_quotes(column.cells.front())));
    } else if (kind != ItemKind::group && column.mostly(is_unit)) {
      warn(fmt::format(
          "the column {} holds units such as {}, which are not applied; name it after its figure, "
          "as in \"capacity_unit\", or state the unit as in --map '{}.KEY=NAME (UNIT)'",
          in_quotes(column.written), in_quotes(column.cells.front()), kind_name(kind)));
    }
  }
}

}  // namespace jsrin
