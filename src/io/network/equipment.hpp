#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "io/network/geometry.hpp"
#include "jsrin/instance.hpp"

// What sites have beside their servers, and where radio users are (docs/radio.md).
namespace jsrin {

class Record;

/// Each is absent unless a file says.
struct SiteEquipment {
  std::optional<bool> cell;
  std::optional<bool> fibre;
  std::optional<double> router_power;
};

class Equipment {
 public:
  /// Keeps what a node's record says, over what earlier files said.
  void read(Record& record, const std::string& node);

  [[nodiscard]] SiteEquipment of(const std::string& node) const;
  [[nodiscard]] bool lacks_fibre(const Node& node) const {
    return !node.cloud && of(node.id).fibre == false;
  }

  std::map<std::string, SiteEquipment> by_node;
};

bool is_wireless_link(Record& record);

/// The ids of a site's resources.
inline std::string airtime_id(const std::string& node) {
  return "air-" + node;
}
inline std::string router_id(const std::string& node) {
  return "router-" + node;
}

/// `lat` and `lon`, or else `x` and `y`.
struct Position {
  bool on_map = true;
  double first = 0;
  double second = 0;

  [[nodiscard]] Point point() const {
    return on_map ? on_globe(first, second) : Point{first, second, 0};
  }
};

std::optional<Position> position_of(const Node& node, bool on_map);

/// A user has no keys for its position, so its `meta` holds it.
std::optional<Position> position_of(const User& user);
void set_position(User& user, const Position& position);

}  // namespace jsrin
