#include "importer/backhaul.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>
#include <unordered_set>

#include "importer/links.hpp"
#include "io/text.hpp"
#include "io/unfilled.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"
#include "presets/fill.hpp"

namespace jsrin {
namespace {

using NodesById = std::unordered_map<std::string_view, const Node*>;

/// Among the sites of which no file says. A larger share keeps those of a smaller one.
void draw_fibre(const std::vector<Node>& nodes, double share, std::uint64_t seed,
                Reading& reading) {
  std::vector<std::pair<std::uint64_t, std::string>> open;
  for (const Node& node : nodes) {
    if (!node.cloud && !reading.equipment.of(node.id).fibre) {
      open.emplace_back(scramble(stream_of(node.id) + scramble(seed)), node.id);
    }
  }
  std::ranges::sort(open);
  const auto wired = static_cast<std::size_t>(std::round(share * static_cast<double>(open.size())));
  for (std::size_t site = 0; site < open.size(); ++site) {
    reading.equipment.by_node[open[site].second].fibre = site < wired;
  }
  reading.remarks.choices.push_back(
      fmt::format("drew {} of {} to have fibre", wired, counted(open.size(), "site")));
}

void link_sites_with_fibre(Network& network, std::string_view source, Reading& reading) {
  Network wired;
  std::ranges::copy_if(network.data.nodes, std::back_inserter(wired.data.nodes),
                       [&](const Node& node) { return !reading.equipment.lacks_fibre(node); });
  if (wired.data.nodes.empty()) {
    throw InputError(fmt::format(
        "{}: no site has fibre; mark one in the column fibre, or raise radio.fibre_share", source));
  }
  if (wired.data.nodes.size() > 1) {
    link_sites(wired, source, reading.remarks);
  }
  network.links = std::move(wired.links);
}

/// To its nearest cells, and to the nearest that has fibre, as far as they are in reach.
void join_by_radio(Network& network, const Coverage& coverage, const NodesById& nodes,
                   Reading& reading) {
  std::unordered_set<std::string> linked;
  for (const ListedLink& listed : network.links) {
    linked.insert({listed.link.from, listed.link.to});
  }
  const std::vector<std::string>& cells = coverage.cells();
  const std::vector<Point>& points = coverage.index().points();
  std::vector<std::size_t> donors;
  std::vector<Point> donor_points;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    if (!reading.equipment.lacks_fibre(*nodes.at(cells[cell]))) {
      donors.push_back(cell);
      donor_points.push_back(points[cell]);
    }
  }
  const PointIndex donor_index(std::move(donor_points));
  const auto wanted = static_cast<std::size_t>(coverage.figures().backhaul_links);
  std::set<std::pair<std::string, std::string>> pairs;
  for (const Node& site : network.data.nodes) {
    const auto point = coverage.point_of(site);
    if (!point || !reading.equipment.lacks_fibre(site) || linked.contains(site.id)) {
      continue;
    }
    std::vector<std::size_t> others = coverage.index().nearest(*point, wanted + 1);
    std::erase_if(others, [&](std::size_t cell) { return cells[cell] == site.id; });
    others.resize(std::min(others.size(), wanted));
    if (!donors.empty()) {
      others.push_back(donors[donor_index.nearest(*point)]);
    }
    for (const std::size_t cell : others) {
      if (coverage.backhaul_rate(*point, points[cell]) > 0) {
        pairs.insert(std::minmax(site.id, cells[cell]));
      }
    }
  }
  for (const auto& [one, other] : pairs) {
    network.links.push_back({.link = unfilled_link(one, other), .wireless = true});
    network.links.back().link.meta = R"({"synthetic": true})";
  }
  note_count(reading.remarks.choices, pairs.size(), "added", "wireless link",
             " for the sites without fibre");
}

double rate_by_path_loss(const Link& link, const Coverage& coverage, const NodesById& nodes,
                         std::string_view source) {
  const auto from = coverage.point_of(*nodes.at(link.from));
  const auto to = coverage.point_of(*nodes.at(link.to));
  const double rate = from && to ? coverage.backhaul_rate(*from, *to) : 0;
  if (rate == 0) {
    throw InputError(fmt::format(
        "{}: the wireless link from {} to {} {}; give it a capacity", source, in_quotes(link.from),
        in_quotes(link.to),
        from && to ? "is too long for the radio's figures" : "has an end without coordinates"));
  }
  return rate;
}

void use_airtime(Network& network, const Coverage& coverage, const NodesById& nodes,
                 std::string_view source) {
  std::unordered_set<std::string> with_airtime(coverage.cells().begin(), coverage.cells().end());
  for (ListedLink& listed : network.links) {
    Link& link = listed.link;
    if (!listed.wireless || link.from == link.to) {
      continue;
    }
    const bool is_stated = !is_unfilled(link.capacity);
    const double rate =
        is_stated ? link.capacity : rate_by_path_loss(link, coverage, nodes, source);
    // Rounded up, so that the airtime is what runs out.
    link.capacity = is_stated ? rate : std::ceil(rate * 1.001);
    // The radio's power is that of the airtime.
    link.energy = is_unfilled(link.energy) ? 0 : link.energy;
    link.latency = is_unfilled(link.latency) ? coverage.hop_latency() : link.latency;
    for (const std::string& end : {link.from, link.to}) {
      link.uses.push_back({airtime_id(end), rate > 0 ? airtime_per_unit(rate) : 0});
      if (with_airtime.insert(end).second) {
        network.data.resources.emplace_back(coverage.airtime_of(end)).meta = kOnlyBackhaulMeta;
      }
    }
  }
}

}  // namespace

void add_backhaul(Network& network, const Coverage& coverage, std::string_view source,
                  std::uint64_t seed, Reading& reading) {
  if (const double share = coverage.figures().fibre_share; share < 1 && network.needs_links) {
    draw_fibre(network.data.nodes, share, seed, reading);
  } else if (share < 1) {
    reading.remarks.warnings.push_back(
        fmt::format("{}: it has links, so radio.fibre_share is not used", source));
  }
  if (network.needs_links) {
    link_sites_with_fibre(network, source, reading);
  }
  NodesById nodes;
  for (const Node& node : network.data.nodes) {
    nodes.emplace(node.id, &node);
  }
  join_by_radio(network, coverage, nodes, reading);
  use_airtime(network, coverage, nodes, source);
}

}  // namespace jsrin
