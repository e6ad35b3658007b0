#include "io/tables/nearest_node.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jsrin {

std::optional<std::size_t> NearestNode::find(Record& row) {
  const auto point = on_map_ ? point_at(row.number(Key::lat), row.number(Key::lon))
                             : point_at(row.number(Key::x), row.number(Key::y));
  if (!point) {
    return std::nullopt;
  }
  if (placed_.empty()) {
    row.fail(fmt::format(
        "the user gives coordinates, but no node has {}",
        on_map_
            ? "lat and lon; if their x and y are degrees, give --map node.lon=x --map node.lat=y"
            : "x and y"));
  }
  const std::size_t nearest = index_.nearest(*point);
  if (on_map_) {
    farthest_km_ = std::max(farthest_km_, ground_km(*point, index_.points()[nearest]));
  }
  ++users_;
  return placed_[nearest];
}

void NearestNode::report(Remarks& remarks) const {
  if (users_ > 0) {
    remarks.choices.push_back(
        fmt::format("put {} at the nearest node{}", counted(users_, "user"),
                    on_map_ ? fmt::format(", at most {:.2f} km away", farthest_km_) : ""));
  }
}

std::optional<Point> NearestNode::point_at(std::optional<double> first,
                                           std::optional<double> second) const {
  if (!first || !second) {
    return std::nullopt;
  }
  return on_map_ ? on_globe(*first, *second) : Point{*first, *second, 0};
}

std::vector<Point> NearestNode::place_nodes(const std::vector<Node>& nodes) {
  std::vector<Point> points;
  for (std::size_t position = 0; position < nodes.size(); ++position) {
    const Node& node = nodes[position];
    if (const auto point = on_map_ ? point_at(node.lat, node.lon) : point_at(node.x, node.y)) {
      points.push_back(*point);
      placed_.push_back(position);
    }
  }
  return points;
}

}  // namespace jsrin
