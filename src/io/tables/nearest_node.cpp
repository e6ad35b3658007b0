#include "io/tables/nearest_node.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace jsrin {

std::optional<Position> NearestNode::position(Record& row) const {
  const auto first = row.number(on_map_ ? Key::lat : Key::x);
  const auto second = row.number(on_map_ ? Key::lon : Key::y);
  return first && second ? std::optional(Position{on_map_, *first, *second}) : std::nullopt;
}

std::optional<std::size_t> NearestNode::find(Record& row) {
  const auto place = position(row);
  if (!place) {
    return std::nullopt;
  }
  const Point point = place->point();
  if (placed_.empty()) {
    row.fail(fmt::format(
        "the user gives coordinates, but no node has {}",
        on_map_
            ? "lat and lon; if their x and y are degrees, give --map node.lon=x --map node.lat=y"
            : "x and y"));
  }
  const std::size_t nearest = index_.nearest(point);
  if (on_map_) {
    farthest_km_ = std::max(farthest_km_, ground_km(point, index_.points()[nearest]));
  }
  ++users_;
  return placed_[nearest];
}

void NearestNode::report(Remarks& remarks) const {
  if (users_ > 0 && !by_radio_) {
    remarks.choices.push_back(
        fmt::format("put {} at the nearest node{}", counted(users_, "user"),
                    on_map_ ? fmt::format(", at most {:.2f} km away", farthest_km_) : ""));
  }
}

std::vector<Point> NearestNode::place_nodes(const std::vector<Node>& nodes,
                                            const Equipment& equipment) {
  std::vector<Point> points;
  for (std::size_t position = 0; position < nodes.size(); ++position) {
    const Node& node = nodes[position];
    const auto place = position_of(node, on_map_);
    if (place && (!by_radio_ || equipment.of(node.id).cell == true)) {
      points.push_back(place->point());
      placed_.push_back(position);
    }
  }
  return points;
}

}  // namespace jsrin
