#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>

#include "importer/links.hpp"
#include "io/network/geometry.hpp"
#include "io/unfilled.hpp"
#include "jsrin/error.hpp"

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

/// The sites that have coordinates of the kind that more of them have, and their points.
std::pair<std::vector<const Node*>, std::vector<Point>> placed_sites(
    const std::vector<Node>& nodes) {
  const auto on_map = [](const Node& site) { return site.lat && site.lon; };
  const auto on_plane = [](const Node& site) { return site.x && site.y; };
  const bool by_map = std::count_if(nodes.begin(), nodes.end(), on_map) >=
                      std::count_if(nodes.begin(), nodes.end(), on_plane);
  std::vector<const Node*> sites;
  std::vector<Point> points;
  for (const Node& site : nodes) {
    if (by_map ? on_map(site) : on_plane(site)) {
      sites.push_back(&site);
      points.push_back(by_map ? on_globe(site.lat.value_or(0), site.lon.value_or(0))
                              : Point{site.x.value_or(0), site.y.value_or(0), 0});
    }
  }
  return {std::move(sites), std::move(points)};
}

}  // namespace

void link_sites(Network& network, std::string_view source, Remarks& remarks) {
  const auto [sites, points] = placed_sites(network.data.nodes);
  if (sites.empty()) {
    throw InputError(
        fmt::format("{}: every site lacks a coordinate, so none can be given links", source));
  }
  note_count(remarks.warnings, network.data.nodes.size() - sites.size(),
             fmt::format("{}: gave no links to", source), "site", " with a coordinate missing");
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
    network.links.push_back({unfilled_link(sites[one]->id, sites[other]->id)});
    network.links.back().link.meta = R"({"synthetic": true})";
  }
  remarks.warnings.push_back(
      fmt::format("added {}: each site to its {} nearest, and a minimum spanning tree",
                  counted(pairs.size(), "synthetic link"), kNearestSites));
}

}  // namespace jsrin
