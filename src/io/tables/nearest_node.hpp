#pragma once

#include <optional>
#include <vector>

#include "io/network/geometry.hpp"
#include "io/network/record.hpp"

namespace jsrin {

/// Finds the node nearest to a row's coordinates: lat and lon, or else x and y.
class NearestNode {
 public:
  NearestNode(const std::vector<Node>& nodes, const Record& header)
      : on_map_(header.has(Key::lat) && header.has(Key::lon)), index_(place_nodes(nodes)) {}

  /// Nothing if the row lacks a coordinate.
  std::optional<std::size_t> find(Record& row);

  void report(Remarks& remarks) const;

 private:
  [[nodiscard]] std::optional<Point> point_at(std::optional<double> first,
                                              std::optional<double> second) const;
  std::vector<Point> place_nodes(const std::vector<Node>& nodes);

  bool on_map_;
  std::vector<std::size_t> placed_;  ///< the node of each point; filled before `index_` is made
  PointIndex index_;
  std::size_t users_ = 0;
  double farthest_km_ = 0;
};

}  // namespace jsrin
