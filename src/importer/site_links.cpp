#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "importer/links.hpp"
#include "io/network/geometry.hpp"
#include "io/unfilled.hpp"

namespace jsrin {
namespace {

using SitePairs = std::set<std::pair<std::size_t, std::size_t>>;

constexpr std::size_t kNearestSites = 3;

/// Prim's algorithm on the complete graph.
void add_spanning_tree(const std::vector<Point>& points, SitePairs& pairs) {
  struct Outside {
    std::size_t site = 0;
    std::size_t nearest_inside = 0;
    double distance = std::numeric_limits<double>::infinity();
  };
  std::vector<Outside> outside;
  for (std::size_t site = 1; site < points.size(); ++site) {
    outside.push_back({site});
  }
  for (std::size_t newest = 0; !outside.empty(); outside.pop_back()) {
    Outside* closest = &outside.front();
    for (Outside& candidate : outside) {
      const double distance = squared_distance(points[candidate.site], points[newest]);
      if (distance < candidate.distance) {
        candidate = {candidate.site, newest, distance};
      }
      closest = candidate.distance < closest->distance ? &candidate : closest;
    }
    newest = closest->site;
    pairs.insert(std::minmax(closest->site, closest->nearest_inside));
    *closest = outside.back();
  }
}

}  // namespace

void link_sites(Network& network, Remarks& remarks) {
  const std::vector<Node>& sites = network.data.nodes;
  const bool on_map = std::all_of(sites.begin(), sites.end(),
                                  [](const Node& site) { return site.lat && site.lon; });
  std::vector<Point> points;
  points.reserve(sites.size());
  for (const Node& site : sites) {
    points.push_back(on_map ? on_globe(site.lat.value_or(0), site.lon.value_or(0))
                            : Point{site.x.value_or(0), site.y.value_or(0), 0});
  }
  SitePairs pairs;
  add_spanning_tree(points, pairs);
  const PointIndex index(points);
  for (std::size_t site = 0; site < sites.size(); ++site) {
    std::vector<std::size_t> nearest = index.nearest(points[site], kNearestSites + 1);
    std::erase(nearest, site);
    nearest.resize(std::min(nearest.size(), kNearestSites));
    for (const std::size_t other : nearest) {
      pairs.insert(std::minmax(site, other));
    }
  }
  for (const auto& [one, other] : pairs) {
    network.links.push_back({unfilled_link(sites[one].id, sites[other].id)});
    network.links.back().link.meta = R"({"synthetic": true})";
  }
  remarks.warnings.push_back(
      fmt::format("the {} are synthetic: each site to its {} nearest, and a minimum spanning tree",
                  counted(pairs.size(), "link"), kNearestSites));
}

}  // namespace jsrin
