#include "io/network/equipment.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/network/record.hpp"

namespace jsrin {
namespace {

/// A cell may name the medium in place of a yes or a no. An empty one is a no.
bool flag_or_medium(Record& record, Key key, bool yes_is_wireless) {
  record.column(key)->read_as = key;
  const std::string word = plain_name(record.text(key));
  const auto is_among = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::find(words, word) != words.end();
  };
  if (is_among({"wireless", "radio", "microwave", "mmwave", "iab"})) {
    return yes_is_wireless;
  }
  if (is_among({"fibre", "fiber", "wired", "optical", "copper", "ethernet", "cable"})) {
    return !yes_is_wireless;
  }
  if (word.size() > 3 && !is_among({"true", "false"})) {
    record.fail(key, "expected yes or no, or a medium such as fibre or wireless, found " +
                         in_quotes(record.text(key)));
  }
  return record.flag(key).value_or(false);
}

}  // namespace

void Equipment::read(Record& record, const std::string& node) {
  if (record.has(Key::cell)) {
    record.column(Key::cell)->read_as = Key::cell;
    by_node[node].cell = record.flag(Key::cell).value_or(false);
  }
  if (record.has(Key::fibre)) {
    by_node[node].fibre = flag_or_medium(record, Key::fibre, false);
  }
  if (record.has(Key::router_power)) {
    by_node[node].router_power = record.figure(Key::router_power).value_or(0);
  }
}

SiteEquipment Equipment::of(const std::string& node) const {
  const auto found = by_node.find(node);
  return found == by_node.end() ? SiteEquipment() : found->second;
}

bool is_wireless_link(Record& record) {
  return record.has(Key::wireless) && flag_or_medium(record, Key::wireless, true);
}

std::optional<Position> position_of(const Node& node, bool on_map) {
  const std::optional<double>& first = on_map ? node.lat : node.x;
  const std::optional<double>& second = on_map ? node.lon : node.y;
  return first && second ? std::optional(Position{on_map, *first, *second}) : std::nullopt;
}

std::optional<Position> position_of(const User& user) {
  if (user.meta.empty()) {
    return std::nullopt;
  }
  const Json meta = parse_json({"meta", user.meta});
  for (const bool on_map : {true, false}) {
    const Json* first = meta.find(on_map ? "lat" : "x");
    const Json* second = meta.find(on_map ? "lon" : "y");
    if (first != nullptr && second != nullptr && first->is_number() && second->is_number()) {
      return Position{on_map, first->number, second->number};
    }
  }
  return std::nullopt;
}

void set_position(User& user, const Position& position) {
  user.meta = fmt::format(R"({{"{}": {}, "{}": {}}})", position.on_map ? "lat" : "x",
                          position.first, position.on_map ? "lon" : "y", position.second);
}

}  // namespace jsrin
