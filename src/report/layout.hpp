#pragma once

#include <utility>
#include <vector>

#include "jsrin/instance.hpp"
#include "report/graph.hpp"

namespace jsrin::report {

/// Where each node is drawn. The points fill [0, width] × [0, height], whose longer side is 1
/// (or 0, for a single node), and y grows downward.
struct Layout {
  std::vector<Point> points;
  double width = 0;
  double height = 0;
  double spacing = 1;  ///< from a typical node to its nearest, which sets the size of the marks
  bool automatic = false;
  double around = 0;   ///< the width of the whole globe; 0 unless the places are on it
  double squeeze = 1;  ///< a degree of longitude, over one of latitude
};

/// The line between two nodes. Where the short way round the globe leads off the map, it is two
/// pieces, each from a node to the meridian at which the map is cut.
std::vector<std::pair<Point, Point>> link_pieces(const Layout& layout, Point from, Point to);

/// Uses `lat` and `lon`, or else `x` and `y`, where at least half of the nodes have them; the rest
/// go beside their neighbours. Any other network is laid out automatically.
Layout lay_out(const Instance& instance, const Graph& graph);

}  // namespace jsrin::report
