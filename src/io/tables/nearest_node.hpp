#pragma once

#include <optional>
#include <vector>

#include "io/network/geometry.hpp"
#include "io/network/record.hpp"

namespace jsrin {

/// Finds the node nearest to a row's coordinates: lat and lon, or else x and y. With the radio,
/// that is the nearest cell.
class NearestNode {
 public:
  NearestNode(const std::vector<Node>& nodes, Record& header)
      : on_map_(header.has(Key::lat) && header.has(Key::lon)),
        by_radio_(header.reading().naming.is_asked(Request::radio)),
        index_(place_nodes(nodes, header.reading().equipment)) {}

  /// These give nothing if the row lacks a coordinate.
  [[nodiscard]] std::optional<Position> position(Record& row) const;
  std::optional<std::size_t> find(Record& row);

  void report(Remarks& remarks) const;

 private:
  std::vector<Point> place_nodes(const std::vector<Node>& nodes, const Equipment& equipment);

  bool on_map_;
  bool by_radio_;
  std::vector<std::size_t> placed_;  ///< the node of each point; filled before `index_` is made
  PointIndex index_;
  std::size_t users_ = 0;
  double farthest_km_ = 0;
};

}  // namespace jsrin
