#include "io/tables/price_export.hpp"

#include <fmt/format.h>

#include "io/tables/header.hpp"
#include "io/tables/timed_readers.hpp"
#include "io/times/table_zone.hpp"
#include "io/units.hpp"

namespace jsrin {
namespace {

bool may_be_price(const ColumnSample& column) {
  const std::string& name = column.written;
  const bool is_share = name.find('%') != std::string::npos || has_word(name, {"percentage"});
  const std::string lower = lower_case(name);
  const bool is_per_energy =
      lower.find("/mwh") != std::string::npos || lower.find("/kwh") != std::string::npos;
  const bool is_called = is_per_energy ||
                         has_word(name, {"price", "prices", "preis", "prix", "precio", "tariff",
                                         "lmp", "rrp", "carbon", "intensity", "moer"}) ||
                         plain_name(name).find("co2") != std::string::npos ||
                         is_weight_unit(text_in_brackets(name));
  return column.is_unknown() && is_called && !is_share && column.holds_figures();
}

void adopt_price(const Source& source, ItemKind kind, const ColumnSamples& columns,
                 Reading& reading) {
  std::vector<const ColumnSample*> prices;
  for (const ColumnSample& column : columns.all()) {
    if (may_be_price(column)) {
      prices.push_back(&column);
    }
  }
  if (!prices.empty() && reading.naming.adopt(kind, "price", prices.front()->written) &&
      prices.size() > 1) {
    reading.remarks.warnings.push_back(
        fmt::format("{}: took {}, the first of {} columns of prices or carbon; {} takes the next",
                    source.name, in_quotes(prices.front()->written), prices.size(),
                    map_option(kind, "price", prices[1]->written)));
  }
}

/// Of two columns for one key, that which states its zone is the safer.
bool adopt_a_time(ItemKind kind, const ColumnSamples& columns, Naming& naming) {
  for (const bool needs_zone : {true, false}) {
    for (const ColumnSample& column : columns.all()) {
      const auto key = columns.missing_time_in(column);
      // Plain numbers may count anything, but beside a date they can only be hours.
      const bool is_sure = column.holds_times() != TimeKind::number ||
                           (columns.has(Key::date) && has_word(column.written, {"hour"}));
      if (!key || !is_sure || (needs_zone && !zone_in_name(column.written))) {
        continue;
      }
      const bool is_day = key == Key::time && column.mostly([](const std::string& cell) {
        return cell.find(':') == std::string::npos && read_written_time(cell) &&
               !parse_number(cell);
      });
      if (naming.adopt(kind, key_name(kind, is_day ? Key::date : *key), column.written)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

bool names_places(const ColumnSamples& columns, ItemKind kind, const IsPlace& is_place,
                  const Naming& naming) {
  const Key name = kind == ItemKind::node ? Key::id : Key::link;
  return columns.has(name) || columns.has(Key::label) || columns.has(Key::from) ||
         columns.has(Key::to) ||
         (!naming.is_switched_off(kind, name) && columns.unknown_places(is_place) != nullptr);
}

void adopt_columns_of_export(const Source& source, ItemKind kind, const IsPlace& is_place,
                             Reading& reading) {
  const auto header = likely_header(source, kind, reading.naming.with_times());
  if (!header) {
    return;
  }
  const auto sampled = [&] { return ColumnSamples(*header, kind, reading.naming); };
  const ColumnSamples columns = sampled();
  const bool has_places = names_places(columns, kind, is_place, reading.naming);
  const bool has_figures = std::any_of(kChangingKeys.begin(), kChangingKeys.end(),
                                       [&](Key key) { return columns.has(key); });
  // With places and no figures, it may be a list of sites, or of outages.
  const bool is_series = columns.has(Key::time) && !columns.has_ends();
  if (kind != ItemKind::profile && !has_figures && (!has_places || is_series)) {
    adopt_price(source, kind, columns, reading);
  }
  // A date and a time of day may each have a column.
  if (!has_places && adopt_a_time(kind, columns, reading.naming)) {
    adopt_a_time(kind, sampled(), reading.naming);
  }
  // Rows with nothing but an end would all start with the timeline.
  const ColumnSamples adopted = sampled();
  if (adopted.has(Key::factor) && adopted.has(Key::end) && adopted.start() == nullptr) {
    reading.naming.adopt(kind, "time", adopted.find(Key::end)->written);
  }
}

}  // namespace jsrin
