#include "report/layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <optional>

#include "report/stress_layout.hpp"
#include "support/median.hpp"

namespace jsrin::report {
namespace {

using Places = std::vector<std::optional<Point>>;

struct Projection {
  Places places;
  double around = 0;  ///< as in Layout
};

double wrapped_longitude(double degrees) {
  return degrees - 360 * std::floor(degrees / 360);
}

/// The map is cut in the widest stretch of longitude that has no node.
double western_edge(std::vector<double> longitudes) {
  std::sort(longitudes.begin(), longitudes.end());
  double edge = longitudes.front();
  double widest = longitudes.front() + 360 - longitudes.back();
  for (std::size_t next = 1; next < longitudes.size(); ++next) {
    if (longitudes[next] - longitudes[next - 1] > widest) {
      widest = longitudes[next] - longitudes[next - 1];
      edge = longitudes[next];
    }
  }
  return edge;
}

Projection geographic_places(const std::vector<Node>& nodes) {
  Places places;
  std::vector<double> longitudes;
  double latitudes = 0;
  for (const Node& node : nodes) {
    places.emplace_back();
    if (node.lat && node.lon && std::abs(*node.lat) <= 90 && std::abs(*node.lon) <= 360) {
      longitudes.push_back(wrapped_longitude(*node.lon));
      latitudes += *node.lat;
      places.back() = Point{longitudes.back(), -*node.lat};
    }
  }
  if (longitudes.empty()) {
    return {places};
  }
  const double middle = latitudes / static_cast<double>(longitudes.size());
  const double squeeze = std::cos(middle * std::numbers::pi / 180);
  const double west = western_edge(std::move(longitudes));
  for (auto& place : places) {
    if (place) {
      place->x = wrapped_longitude(place->x - west) * squeeze;
    }
  }
  return {places, 360 * squeeze};
}

Projection plane_places(const std::vector<Node>& nodes) {
  Places places;
  for (const Node& node : nodes) {
    // Quartered, so that the difference of any two stays finite.
    places.push_back(node.x && node.y ? std::optional(Point{*node.x / 4, -*node.y / 4})
                                      : std::nullopt);
  }
  return {places};
}

/// The median over an even sample of the points.
double typical_spacing(const std::vector<Point>& points) {
  constexpr std::size_t kSample = 100;
  std::vector<double> nearest;
  for (std::size_t from = 0; from < points.size(); from += 1 + points.size() / kSample) {
    double least = 1;
    for (std::size_t to = 0; to < points.size(); ++to) {
      const Point away{points[to].x - points[from].x, points[to].y - points[from].y};
      least = to == from ? least : std::min(least, away.x * away.x + away.y * away.y);
    }
    nearest.push_back(std::sqrt(least));
  }
  return median(std::move(nearest));
}

Layout fit(std::vector<Point> points, double around = 0) {
  Point low = points.front();
  Point high = low;
  for (const Point& point : points) {
    low = {std::min(low.x, point.x), std::min(low.y, point.y)};
    high = {std::max(high.x, point.x), std::max(high.y, point.y)};
  }
  const double extent = std::max(high.x - low.x, high.y - low.y);
  const double side = extent > 0 ? extent : 1;
  for (Point& point : points) {
    point = {(point.x - low.x) / side, (point.y - low.y) / side};
  }
  const double spacing = typical_spacing(points);
  return {std::move(points), (high.x - low.x) / side, (high.y - low.y) / side, spacing, false,
          around / side};
}

bool is_enough(const Places& places) {
  const auto given = [](const auto& place) { return place.has_value(); };
  const auto first = std::find_if(places.begin(), places.end(), given);
  const auto elsewhere = [&](const auto& place) {
    return place && (place->x != (*first)->x || place->y != (*first)->y);
  };
  const auto count = static_cast<std::size_t>(std::count_if(first, places.end(), given));
  return 2 * count >= places.size() && std::any_of(first, places.end(), elsewhere);
}

/// Puts each node without a place amid its placed neighbours, working outward from those.
std::vector<Point> complete(Places places, const Graph& graph) {
  std::vector<std::size_t> queue;
  for (std::size_t node = 0; node < places.size(); ++node) {
    if (places[node]) {
      queue.push_back(node);
    }
  }
  for (std::size_t head = 0; head < queue.size(); ++head) {
    for (const std::size_t node : graph.neighbours[queue[head]]) {
      if (places[node]) {
        continue;
      }
      Point mean;
      double count = 0;
      for (const std::size_t neighbour : graph.neighbours[node]) {
        if (const auto& place = places[neighbour]) {
          ++count;
          mean = {mean.x + (place->x - mean.x) / count, mean.y + (place->y - mean.y) / count};
        }
      }
      places[node] = mean;
      queue.push_back(node);
    }
  }
  const Point anywhere = places[queue.front()].value_or(Point{});
  std::vector<Point> points;
  for (const auto& place : places) {
    points.push_back(place.value_or(anywhere));
  }
  return points;
}

/// Nodes on one spot fan out around it in a spiral.
std::vector<Point> separate(std::vector<Point> points) {
  constexpr double kGoldenAngle = 2.39996;
  constexpr double kSpotsAcross = 1e4;
  const double spacing = std::min(0.04, 0.2 / std::sqrt(static_cast<double>(points.size())));
  std::map<std::pair<long, long>, int> crowd;
  for (Point& point : points) {
    const int rank =
        crowd[{std::lround(point.x * kSpotsAcross), std::lround(point.y * kSpotsAcross)}]++;
    point.x += spacing * std::sqrt(rank) * std::cos(rank * kGoldenAngle);
    point.y += spacing * std::sqrt(rank) * std::sin(rank * kGoldenAngle);
  }
  return points;
}

}  // namespace

std::vector<std::pair<Point, Point>> link_pieces(const Layout& layout, Point from, Point to) {
  if (layout.around == 0 || std::abs(to.x - from.x) <= layout.around / 2) {
    return {{from, to}};
  }
  const double turn = to.x > from.x ? -layout.around : layout.around;
  const double cut = (layout.width + turn) / 2;
  const double across = to.x + turn - from.x;
  const double part = across == 0 ? 0.5 : std::clamp((cut - from.x) / across, 0.0, 1.0);
  const double y = from.y + part * (to.y - from.y);
  return {{from, {cut, y}}, {{cut - turn, y}, to}};
}

Layout lay_out(const Instance& instance, const Graph& graph) {
  for (const auto read_places : {geographic_places, plane_places}) {
    auto [places, around] = read_places(instance.data().nodes);
    if (is_enough(places)) {
      Layout crowded = fit(complete(std::move(places), graph), around);
      Layout layout = fit(separate(std::move(crowded.points)), crowded.around);
      layout.squeeze = around > 0 ? around / 360 : 1;
      return layout;
    }
  }
  Layout layout = fit(stress_layout(graph));
  layout.automatic = true;
  return layout;
}

}  // namespace jsrin::report
