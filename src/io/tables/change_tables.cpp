#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/network/items.hpp"
#include "io/network/link_names.hpp"
#include "io/tables/header.hpp"
#include "io/tables/price_export.hpp"
#include "io/tables/timed_readers.hpp"
#include "io/times/row_times.hpp"
#include "io/unfilled.hpp"

namespace jsrin {
namespace {

bool means_every_place(std::string_view name) {
  return name == "*" || lower_case(name) == "all";
}

/// Nothing if the row does not say.
std::optional<bool> is_down(const Record& row) {
  const std::string word = lower_case(row.text(Key::up));
  const auto is_among = [&](std::initializer_list<std::string_view> words) {
    return std::find(words.begin(), words.end(), word) != words.end();
  };
  if (is_among({"down", "off", "offline", "failed", "outage", "maintenance"})) {
    return true;
  }
  if (is_among({"up", "on", "online", "ok", "active", "restored"})) {
    return false;
  }
  if (!is_among({"", "true", "false", "yes", "no", "1", "0", "1.0", "0.0"})) {
    row.fail(Key::up, "expected up or down, found " + in_quotes(row.text(Key::up)));
  }
  const std::optional<bool> up = row.flag(Key::up);
  return up ? std::optional(!*up) : std::nullopt;
}

/// As in 00:00, 07:00 and 22:00: the last price holds until the first comes back. Hourly prices,
/// and others at even steps, may be for a part of the day.
bool is_tariff_of_day(const Moments& moments) {
  const std::vector<double>& times = moments.times;
  if (moments.kind != TimeKind::clock || moments.ends_at_last || moments.usual_gap() <= kHour) {
    return false;
  }
  const double span = times.back() - times.front();
  const bool is_even = span == moments.usual_gap() * static_cast<double>(times.size() - 1);
  return span < kDay && (!is_even || times.front() == 0);
}

/// What the tables of nodes and of links have in common.
class ChangeReader {
 public:
  ChangeReader(const Source& source, ItemKind kind, std::string_view wanted, Reading& reading)
      : source_(source),
        kind_(kind),
        reading_(reading),
        table_(source, kind, wanted, reading),
        times_(source, table_, reading),
        lists_outages_(std::none_of(kChangingKeys.begin(), kChangingKeys.end(),
                                    [&](Key key) { return row().has(key); })),
        names_places_(row().has(Key::id) || row().has(Key::label) || row().has(Key::link) ||
                      row().has(Key::from)) {
    // Figures under an unknown name are more likely prices than a part of an outage of everything.
    const bool may_be_prices =
        !names_places_ &&
        std::ranges::any_of(table_.samples().all(), [](const ColumnSample& column) {
          return column.is_unknown() && column.holds_figures();
        });
    if (lists_outages_ && (!table_.samples().has_ends() || may_be_prices)) {
      refuse_header(source, kind, reading.naming,
                    "a time with a price, a figure such as capacity or energy, or a status; or an "
                    "outage's start and end",
                    "price");
    }
    changes_.has_prices = row().has(Key::factor) && row().column(Key::factor)->name.is_price();
  }

  Table& table() { return table_; }
  Record& row() { return table_.row(); }
  bool next() { return table_.next(); }

  /// Returns false for a row that has no time.
  bool add(std::size_t owner) {
    source_.require_room(row().offset(), "rows", changes_.rows.size(), kMostTimedRows);
    refuse_fixed_keys();
    Stay& stay = times_.read(row());
    stay.item = static_cast<std::uint32_t>(changes_.rows.size());
    stay.owner = static_cast<std::uint32_t>(owner);
    const auto figure = [&](Key key) { return row().figure(key).value_or(kUnfilled); };
    changes_.rows.push_back({figure(Key::capacity), figure(Key::delay), figure(Key::energy),
                             figure(Key::activation), figure(Key::latency), read_factor(),
                             lists_outages_ && times_.row_has_time() ? true : is_down(row())});
    return times_.row_has_time();
  }

  PlaceChanges finish() && {
    Schedule& schedule = changes_.schedule = std::move(times_).finish();
    schedule.list_moments(source_);
    if (row().has(Key::factor) && is_tariff_of_day(schedule.moments)) {
      schedule.moments.end = schedule.moments.times.front() + kDay;
    }
    schedule.sort_by_owner();
    const std::vector<Stay>& stays = schedule.stays;
    for (std::size_t position = 1; position < stays.size(); ++position) {
      const Stay& earlier = stays[position - 1];
      const Stay& later = stays[position];
      if (earlier.owner == later.owner && earlier.start == later.start &&
          earlier.end == later.end &&
          differ(changes_.rows[earlier.item], changes_.rows[later.item])) {
        refuse_same_start(position);
      }
    }
    if (negative_prices_ > 0) {
      reading_.remarks.warnings.push_back(fmt::format(
          "{}: line {}: took {} as 0, since no energy can be negative; the totals leave out what "
          "is earned then",
          source_.name, source_.line(first_negative_),
          counted(negative_prices_, "negative price")));
    }
    reading_.remarks.files.push_back(
        fmt::format("{}: read {} of {}s", source_.name,
                    counted(stays.size(), lists_outages_ ? "outage" : "change"), kind_name(kind_)));
    return std::move(changes_);
  }

 private:
  void refuse_fixed_keys() {
    for (const Key key : {Key::servers, Key::always_on, Key::full_power, Key::pue, Key::duplex,
                          Key::cell, Key::fibre, Key::wireless, Key::router_power}) {
      if (!row().text(key).empty()) {
        row().fail(
            key,
            "it cannot change with time; put it into an instance with jsrin import, and give " +
                map_option(kind_, key_name(kind_, key), "") + " here");
      }
    }
  }

  void refuse_same_start(std::size_t position) const {
    std::string advice = table_.advice_on_times();
    if (advice.empty() && !names_places_) {
      advice = "if the table is for several areas, keep the rows of one";
    }
    changes_.schedule.refuse_same_start(source_, position, fmt::format("the {}", kind_name(kind_)),
                                        advice);
  }

  double read_factor() {
    const double factor =
        (changes_.has_prices ? row().number(Key::factor) : row().figure(Key::factor))
            .value_or(kUnfilled);
    if (const Column* column = row().column(Key::factor);
        column != nullptr && !is_unfilled(factor)) {
      changes_.factor_name = column->written;
      changes_.factor_unit = column->weight_unit + " " + column->name.unit;
    }
    if (factor < 0 && negative_prices_++ == 0) {
      first_negative_ = row().offset();
    }
    return factor < 0 ? 0 : factor;
  }

  /// A link that is listed in both directions has the same row twice.
  static bool differ(const PlaceChange& one, const PlaceChange& other) {
    const auto same = [&](double PlaceChange::*figure) {
      return one.*figure == other.*figure ||
             (is_unfilled(one.*figure) && is_unfilled(other.*figure));
    };
    const std::array figures{&PlaceChange::capacity,   &PlaceChange::delay,   &PlaceChange::energy,
                             &PlaceChange::activation, &PlaceChange::latency, &PlaceChange::factor};
    return one.down.value_or(false) != other.down.value_or(false) ||
           !std::all_of(figures.begin(), figures.end(), same);
  }

  const Source& source_;
  ItemKind kind_;
  Reading& reading_;
  Table table_;
  RowTimes times_;
  bool lists_outages_;
  bool names_places_;
  PlaceChanges changes_;
  std::size_t negative_prices_ = 0;
  std::size_t first_negative_ = 0;
};

/// A table that names no place is for all of them, unless an unknown column may be the names. In an
/// export of prices, only one that holds such names may.
void require_no_stray_names(const Source& source, Table& table, const IsPlace& is_place,
                            const Naming& naming, std::string_view wanted) {
  const ItemKind kind = table.row().kind();
  const ColumnSamples& columns = table.samples();
  if (columns.has(Key::from) || columns.has(Key::to)) {
    refuse_header(source, kind, naming, wanted);
  }
  const Key name = kind == ItemKind::node ? Key::id : Key::link;
  const bool only_weighs = std::all_of(kChangingKeys.begin(), kChangingKeys.end(), [&](Key key) {
    return columns.has(key) == (key == Key::factor);
  });
  for (const ColumnSample& column : columns.all()) {
    if (column.is_unknown() && !naming.is_switched_off(kind, name) &&
        (only_weighs ? column.mostly(is_place) : !column.holds_units())) {
      table.row().fail(fmt::format(
          "the column {0} is unknown, and no other names a {1}. If it does, give {2}; if the rows "
          "are for every {1}, give {3}",
          in_quotes(column.written), kind_name(kind),
          map_option(kind, key_name(kind, name), column.written),
          map_option(kind, key_name(kind, name), "")));
    }
  }
}

/// Prices for no place in particular can only be meant for a timeline.
bool is_about_time(const Source& source, const IsPlace& is_node, const Naming& naming) {
  const auto header = find_header(source, ItemKind::node, naming.with_times());
  if (!header) {
    return false;
  }
  const ColumnSamples columns(*header, ItemKind::node, naming);
  return columns.has_times() ||
         (columns.has(Key::factor) && !names_places(columns, ItemKind::node, is_node, naming));
}

}  // namespace

std::optional<PlaceChanges> read_node_changes(const Source& source, std::vector<Node>& nodes,
                                              Reading& reading) {
  constexpr std::string_view kWanted = "the columns time and id, and figures such as capacity";
  NodeNames names(nodes);
  const IsPlace is_node = [&](const std::string& name) { return names.find(name).has_value(); };
  adopt_columns_of_export(source, ItemKind::node, is_node, reading);
  if (!is_about_time(source, is_node, reading.naming)) {
    return std::nullopt;
  }
  const ReadingTimes with_times(reading.naming);
  ChangeReader reader(source, ItemKind::node, kWanted, reading);
  Record& row = reader.row();
  const Key name = row.has(Key::id) ? Key::id : Key::label;
  const bool names_nodes = row.has(name);
  if (!names_nodes) {
    if (!reader.table().samples().has_times()) {
      refuse_header(source, ItemKind::node, reading.naming, "a column time beside the price",
                    "time");
    }
    require_no_stray_names(source, reader.table(), is_node, reading.naming, kWanted);
  }
  std::vector<std::optional<bool>> clouds(nodes.size());
  while (reader.next()) {
    const std::string id = names_nodes ? row.required_text(name) : "*";
    const auto position = names.resolve(id);
    if (!position && !means_every_place(id)) {
      // A market's "node" is none of the network's.
      row.fail(name, names.why_not(id) +
                         (row.has(Key::factor)
                              ? "; if the rows are for every node, give " +
                                    map_option(ItemKind::node, key_name(ItemKind::node, name), "")
                              : ""));
    }
    const bool timed = reader.add(position ? *position + 1 : PlaceChanges::kEveryPlace);
    if ((timed || !position) && (!row.amounts().empty() || !row.text(Key::amounts).empty())) {
      row.fail(
          "what a node has, such as memory, cannot change with time; give it in a row with the "
          "node's id and no time");
    }
    if (!position) {
      continue;
    }
    if (const auto cloud = row.flag(Key::cloud);
        cloud && std::exchange(clouds[*position], cloud) == !*cloud) {
      row.fail(Key::cloud, "a node is a cloud at all times or at none");
    }
    if (timed) {
      describe_node(row, nodes[*position]);
    } else {
      update_node(row, nodes[*position]);
    }
  }
  names.report(source.name, reading.remarks);
  return std::move(reader).finish();
}

PlaceChanges read_link_changes(const Source& source, InstanceData& data, Reading& reading) {
  constexpr std::string_view kWanted =
      "the columns time, from and to, and figures such as capacity";
  const LinkNames names(data);
  const IsPlace is_link = [&](const std::string& name) {
    return names.nodes().find(name) || !names.find(name).links.empty();
  };
  adopt_columns_of_export(source, ItemKind::link, is_link, reading);
  const ReadingTimes with_times(reading.naming);
  ChangeReader reader(source, ItemKind::link, kWanted, reading);
  Record& row = reader.row();
  const bool has_ends = row.has(Key::from) && row.has(Key::to);
  const bool has_names = row.has(Key::link);
  if (!has_ends && !has_names) {
    require_no_stray_names(source, reader.table(), is_link, reading.naming, kWanted);
  }
  std::size_t doubtful_delays = 0;
  while (reader.next()) {
    const std::string name = has_ends ? "" : has_names ? row.required_text(Key::link) : "*";
    if (means_every_place(name) || (row.text(Key::from) == "*" && row.text(Key::to) == "*")) {
      reader.add(PlaceChanges::kEveryPlace);
      continue;
    }
    const auto found = has_ends ? LinkNames::Found{names.between_ends(row)} : names.find(name);
    if (found.links.empty()) {
      row.fail(Key::link, found.why_not);
    }
    doubtful_delays +=
        has_doubtful_delay(row, {.delay = row.figure(Key::delay).value_or(0)}) ? 1 : 0;
    for (const std::size_t link : found.links) {
      if (!reader.add(link + 1)) {
        update_link(row, data.links[link]);
      }
    }
  }
  warn_of_doubtful_delays(source.name, doubtful_delays, reading);
  return std::move(reader).finish();
}

}  // namespace jsrin
