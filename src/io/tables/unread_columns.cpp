#include "io/tables/unread_columns.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/units.hpp"

namespace jsrin {
namespace {

/// Outside a timeline, the dates of sites and links are mostly those of their building.
bool times_matter(const ColumnSamples& columns, const Reading& reading) {
  const ItemKind kind = columns.kind();
  if (!reading.is_for_timeline) {
    return kind == ItemKind::user && !columns.has_times();
  }
  return kind != ItemKind::slice && kind != ItemKind::quota && kind != ItemKind::stage &&
         (kind != ItemKind::link || columns.has_times());
}

/// This and the next three say what an unknown column holds and what to do, or nothing.
std::string doubt_of_zones(const ColumnSample& column, const Reading& reading) {
  const std::string name = plain_name(column.written);
  if (reading.zone || !(name == "tz" || name.ends_with("timezone") || name == "utcoffset")) {
    return {};
  }
  return fmt::format("is not read; if the times are in {}, give that as --zone",
                     in_quotes(column.cells.front()));
}

std::string doubt_of_days(const ColumnSample& column, const ColumnSamples& columns) {
  const ColumnSample* start = columns.start();
  const std::string name = plain_name(column.written);
  const bool names_days = name == "day" || name == "weekday" || name == "dow" || name == "month" ||
                          name.starts_with("dayof");
  if (!names_days || start == nullptr || columns.has(Key::date) ||
      start->holds_times() == TimeKind::date || column.holds_times() == TimeKind::date) {
    return {};
  }
  return "is not read, so the rows of all days hold on one; give the table a column date, as in "
         "2026-03-03";
}

std::string doubt_of_users(const ColumnSample& column, const ColumnSamples& columns,
                           const Naming& naming) {
  const bool needs_ids = columns.kind() == ItemKind::user && !columns.has(Key::id) &&
                         !columns.has_ends() && !naming.is_switched_off(ItemKind::user, Key::id);
  const bool speaks_of_user = has_word(column.written, {"vehicle", "bus", "taxi", "car", "device",
                                                        "ue", "imsi", "subscriber", "user"});
  const bool is_name = words_of(column.written).size() == 1 ||
                       has_word(column.written, {"id", "ref", "no", "number", "name"});
  if (!needs_ids || !speaks_of_user || !is_name) {
    return {};
  }
  return fmt::format(
      "is not read, so the rows of one user are not joined; if it tells users apart, give {}",
      map_option(ItemKind::user, "id", column.written));
}

std::string doubt_of_units(const ColumnSample& column, const ColumnSamples& columns) {
  const auto figure = figure_of_unit(column.written);
  const auto is_its_figure = [&](const ColumnSample& other) {
    return other.name.spelling != nullptr && is_figure(other.name.spelling->key) &&
           (figure->empty() || plain_name(other.written) == *figure);
  };
  const bool is_named_so = figure && std::ranges::any_of(columns.all(), is_its_figure);
  if (columns.kind() == ItemKind::group ||
      !(column.mostly(is_unit) || (is_named_so && !column.holds_figures()))) {
    return {};
  }
  const std::string example = in_quotes(column.cells.front());
  if (!column.holds_units()) {
    return fmt::format(
        "holds {}, which is no unit that can be converted, so the figures are taken "
        "as they stand",
        example);
  }
  return fmt::format(
      "holds units such as {}, which are not applied; name it after its figure, as in "
      "\"capacity_unit\", or state the unit as in --map '{}.KEY=NAME (UNIT)'",
      example, kind_name(columns.kind()));
}

}  // namespace

std::string advice_on_unread_times(const ColumnSamples& columns, const Reading& reading) {
  const ItemKind kind = columns.kind();
  std::vector<std::pair<const ColumnSample*, Key>> found;
  for (const ColumnSample& column : columns.all()) {
    const auto key =
        times_matter(columns, reading) ? columns.missing_time_in(column) : std::nullopt;
    if (key && !reading.naming.is_switched_off(kind, *key) &&
        (reading.is_for_timeline || column.holds_times() != TimeKind::number)) {
      found.emplace_back(&column, *key);
    }
  }
  if (found.empty()) {
    return {};
  }
  const auto& [column, key] = found.front();
  const std::string option = map_option(kind, key_name(kind, key), column->written);
  if (key == Key::end || key == Key::duration) {
    return fmt::format("the rows have no end; if the column {} says when they end, give {}",
                       in_quotes(column->written), option);
  }
  std::string advice = fmt::format(
      "the column {} holds times, which are not read{}; {} {}", in_quotes(column->written),
      columns.has_times() ? "" : ", so all rows hold at once",
      reading.is_for_timeline ? "give" : "jsrin timeline reads them with", option);
  if (found.size() > 1 && !columns.has_times()) {
    advice += fmt::format(", or {} {}", map_option(kind, "start", column->written),
                          map_option(kind, "end", found[1].first->written));
  }
  return advice;
}

void warn_of_unread_columns(std::string_view source, const ColumnSamples& columns,
                            const std::vector<UsedColumn>& used, Reading& reading) {
  std::vector<std::string>& warnings = reading.remarks.warnings;
  if (const std::string advice = advice_on_unread_times(columns, reading); !advice.empty()) {
    warnings.push_back(fmt::format("{}: {}", source, advice));
  }
  for (std::size_t position = 0; position < columns.all().size(); ++position) {
    const ColumnSample& column = columns.all()[position];
    const auto gives_units = [&](const UsedColumn& figure) { return figure.unit == position; };
    if (!column.is_unknown() || column.cells.empty() || std::ranges::any_of(used, gives_units)) {
      continue;
    }
    std::vector<std::string> doubts{doubt_of_units(column, columns)};
    if (reading.naming.reads_times()) {
      doubts.insert(doubts.end(), {doubt_of_zones(column, reading), doubt_of_days(column, columns),
                                   doubt_of_users(column, columns, reading.naming)});
    }
    std::erase(doubts, "");
    if (!doubts.empty()) {
      warnings.push_back(
          fmt::format("{}: the column {} {}", source, in_quotes(column.written), doubts.front()));
    }
  }
}

}  // namespace jsrin
