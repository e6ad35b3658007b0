#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/network/items.hpp"
#include "io/network/link_names.hpp"
#include "io/tables/header.hpp"
#include "io/tables/timed_readers.hpp"
#include "io/times/row_times.hpp"
#include "io/unfilled.hpp"

namespace jsrin {
namespace {

constexpr std::array kChangingKeys{Key::capacity, Key::delay,  Key::energy, Key::activation,
                                   Key::latency,  Key::factor, Key::up};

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
        has_ends_(row().has(Key::end) || row().has(Key::duration)) {
    if (lists_outages_ && !has_ends_) {
      refuse_header(source, kind, reading.naming,
                    "a figure such as capacity or energy, a status, or an outage's start and end");
    }
  }

  Record& row() { return table_.row(); }
  bool next() { return table_.next(); }

  /// Returns false for a row that has no time.
  bool add(std::size_t owner) {
    source_.require_room(row().offset(), "rows", changes_.rows.size(), kMostTimedRows);
    Stay& stay = times_.read(row());
    stay.item = static_cast<std::uint32_t>(changes_.rows.size());
    stay.owner = static_cast<std::uint32_t>(owner);
    const auto figure = [&](Key key) { return row().figure(key).value_or(kUnfilled); };
    changes_.rows.push_back({figure(Key::capacity), figure(Key::delay), figure(Key::energy),
                             figure(Key::activation), figure(Key::latency), figure(Key::factor),
                             lists_outages_ && times_.row_has_time() ? true : is_down(row())});
    return times_.row_has_time();
  }

  PlaceChanges finish() && {
    Schedule& schedule = changes_.schedule = std::move(times_).finish();
    schedule.list_moments(source_);
    schedule.sort_by_owner();
    const std::vector<Stay>& stays = schedule.stays;
    for (std::size_t position = 1; position < stays.size(); ++position) {
      const Stay& earlier = stays[position - 1];
      const Stay& later = stays[position];
      if (earlier.owner == later.owner && earlier.start == later.start &&
          earlier.end == later.end &&
          differ(changes_.rows[earlier.item], changes_.rows[later.item])) {
        schedule.refuse_same_start(source_, position, fmt::format("the {}", kind_name(kind_)));
      }
    }
    reading_.remarks.files.push_back(
        fmt::format("{}: read {} of {}s", source_.name,
                    counted(stays.size(), lists_outages_ ? "outage" : "change"), kind_name(kind_)));
    return std::move(changes_);
  }

 private:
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
  bool has_ends_;
  PlaceChanges changes_;
};

/// A table that names no place is for all of them, unless an unknown column may be the names.
void require_no_stray_names(const Source& source, ItemKind kind, const Naming& naming,
                            std::string_view wanted) {
  const auto header = find_header(source, kind, naming);
  if (!header || std::any_of(header->cells().begin(), header->cells().end(), [&](const auto& cell) {
        const ColumnName name = naming.read(kind, cell);
        return name.names(Key::from) || name.names(Key::to);
      })) {
    refuse_header(source, kind, naming, wanted);
  }
  for (const std::string& cell : header->cells()) {
    if (!cell.empty() && naming.read(kind, cell).spelling == nullptr) {
      header->fail(
          fmt::format("the column {0} is unknown, and no other names a {1}. If it does, give --map "
                      "{1}.{2}=NAME; "
                      "if the rows are for every {1}, delete it",
                      in_quotes(cell), kind_name(kind), kind == ItemKind::node ? "id" : "link"));
    }
  }
}

}  // namespace

PlaceChanges read_node_changes(const Source& source, std::vector<Node>& nodes, Reading& reading) {
  constexpr std::string_view kWanted = "the columns time and id, and figures such as capacity";
  const ReadingTimes with_times(reading.naming);
  ChangeReader reader(source, ItemKind::node, kWanted, reading);
  Record& row = reader.row();
  const Key name = row.has(Key::id) ? Key::id : Key::label;
  const bool names_nodes = row.has(name);
  if (!names_nodes) {
    require_no_stray_names(source, ItemKind::node, reading.naming, kWanted);
  }
  NodeNames names(nodes);
  std::vector<std::optional<bool>> clouds(nodes.size());
  while (reader.next()) {
    const std::string id = names_nodes ? row.required_text(name) : "*";
    const auto position = names.resolve(id);
    if (!position && !means_every_place(id)) {
      row.fail(name, names.why_not(id));
    }
    const bool timed = reader.add(position ? *position + 1 : PlaceChanges::kEveryPlace);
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
  const ReadingTimes with_times(reading.naming);
  ChangeReader reader(source, ItemKind::link, kWanted, reading);
  Record& row = reader.row();
  const bool has_ends = row.has(Key::from) && row.has(Key::to);
  const bool has_names = row.has(Key::link);
  if (!has_ends && !has_names) {
    require_no_stray_names(source, ItemKind::link, reading.naming, kWanted);
  }
  const LinkNames names(data);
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
