#include "report/layout.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <string>

namespace jsrin::report {
namespace {

/// Nodes named by their position, the first a cloud, with no links yet.
InstanceData bare_nodes(int count) {
  InstanceData data{.slices = {{"s"}}};
  for (int node = 0; node < count; ++node) {
    data.nodes.push_back({.id = std::to_string(node), .cloud = node == 0});
  }
  return data;
}

void add_link(InstanceData& data, int from, int to) {
  data.links.push_back({std::to_string(from), std::to_string(to)});
}

InstanceData square_grid(int side) {
  InstanceData data = bare_nodes(side * side);
  for (int node = 0; node < side * side; ++node) {
    if (node % side > 0) {
      add_link(data, node - 1, node);
    }
    if (node >= side) {
      add_link(data, node - side, node);
    }
  }
  return data;
}

Layout layout_of(const InstanceData& data) {
  const Instance instance(data);
  return lay_out(instance, Graph(instance));
}

double apart(const Layout& layout, std::size_t from, std::size_t to) {
  return std::hypot(layout.points[from].x - layout.points[to].x,
                    layout.points[from].y - layout.points[to].y);
}

double least_spacing(const Layout& layout) {
  double least = 1;
  for (std::size_t from = 0; from < layout.points.size(); ++from) {
    for (std::size_t to = 0; to < from; ++to) {
      least = std::min(least, apart(layout, from, to));
    }
  }
  return least;
}

TEST(Layout, UnfoldsAGridWithAndWithoutPivots) {
  for (const int side : {4, 25}) {
    const Instance instance(square_grid(side));
    const Graph graph(instance);
    const Layout layout = lay_out(instance, graph);
    EXPECT_TRUE(layout.automatic);
    const double spacing = least_spacing(layout);
    EXPECT_GT(spacing, 0.4 / side);
    EXPECT_NEAR(layout.spacing, spacing, spacing / 2);
    for (const auto& [from, to] : graph.links) {
      EXPECT_LT(apart(layout, from, to), 2 * spacing);
    }
  }
}

TEST(Layout, KeepsUnlinkedNodesApart) {
  EXPECT_GT(least_spacing(layout_of(bare_nodes(9))), 0.1);
}

TEST(Layout, PlacesALoneNode) {
  const Layout layout = layout_of(bare_nodes(1));
  EXPECT_EQ(layout.points[0].x, 0);
  EXPECT_EQ(layout.points[0].y, 0);
}

TEST(Layout, HasNorthUpAndStaysWholeAcrossTheAntimeridian) {
  InstanceData data = bare_nodes(3);
  const std::vector<Point> places{{170, -10}, {-170, 10}, {179, 0}};
  for (std::size_t node = 0; node < places.size(); ++node) {
    data.nodes[node].lon = places[node].x;
    data.nodes[node].lat = places[node].y;
  }
  const Layout layout = layout_of(data);
  EXPECT_FALSE(layout.automatic);
  EXPECT_NEAR(layout.points[0].x, 0, 1e-9);
  EXPECT_NEAR(layout.points[2].x, 0.45, 1e-9);
  EXPECT_NEAR(layout.points[1].x, 1, 1e-9);
  EXPECT_LT(layout.points[1].y, layout.points[0].y);
}

TEST(Layout, CutsALinkThatLeavesTheMapOfAWorldwideNetwork) {
  InstanceData data = bare_nodes(5);
  const std::vector<Point> places{{-120, 40}, {-60, 0}, {0, 0}, {70, 0}, {140, 20}};
  for (std::size_t node = 0; node < places.size(); ++node) {
    data.nodes[node].lon = places[node].x;
    data.nodes[node].lat = places[node].y;
  }
  const Layout layout = layout_of(data);
  const Point west = layout.points[0];
  const Point east = layout.points[4];
  EXPECT_EQ(link_pieces(layout, west, layout.points[2]).size(), 1);
  const auto pieces = link_pieces(layout, east, west);
  ASSERT_EQ(pieces.size(), 2);
  // The map is 260 degrees wide, and the cut lies 50 beyond each side.
  EXPECT_NEAR(pieces[0].second.x, 310.0 / 260, 1e-9);
  EXPECT_NEAR(pieces[1].first.x, -50.0 / 260, 1e-9);
  EXPECT_NEAR(pieces[0].second.y, (east.y + west.y) / 2, 1e-9);
  EXPECT_EQ(pieces[1].first.y, pieces[0].second.y);
}

TEST(Layout, PutsANodeWithoutCoordinatesBetweenItsNeighboursAndPartsTwins) {
  InstanceData data = bare_nodes(4);
  add_link(data, 0, 3);
  add_link(data, 1, 3);
  data.nodes[0].x = data.nodes[0].y = -1e308;
  data.nodes[1].x = data.nodes[1].y = data.nodes[2].x = data.nodes[2].y = 1e308;
  const Layout layout = layout_of(data);
  EXPECT_FALSE(layout.automatic);
  EXPECT_NEAR(apart(layout, 0, 3), apart(layout, 1, 3), 1e-9);
  EXPECT_GT(least_spacing(layout), 0.02);
}

TEST(Layout, IgnoresCoordinatesThatAreAllTheSame) {
  InstanceData data = square_grid(2);
  for (Node& node : data.nodes) {
    node.lat = node.lon = 0;
  }
  EXPECT_TRUE(layout_of(data).automatic);
}

}  // namespace
}  // namespace jsrin::report
