#include "io/network/junctions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>
#include <utility>

#include "io/units.hpp"

namespace jsrin {
namespace {

constexpr std::string_view kJunctionKey = R"("of_parallel_link")";

std::optional<double> halfway(std::optional<double> one, std::optional<double> other) {
  return one && other ? std::optional(without_noise((*one + *other) / 2)) : std::nullopt;
}

Node junction_between(const Node& from, const Node& to, std::string id) {
  const bool crosses_date_line = std::abs(from.lon.value_or(0) - to.lon.value_or(0)) > 180;
  return {.id = std::move(id),
          .lat = halfway(from.lat, to.lat),
          .lon = halfway(from.lon, crosses_date_line ? from.lon : to.lon),
          .x = halfway(from.x, to.x),
          .y = halfway(from.y, to.y),
          .meta = fmt::format("{{{}: true}}", kJunctionKey)};
}

Link second_half(const Link& first, const std::string& end) {
  return {.from = first.to,
          .to = end,
          .capacity = first.capacity,
          .directed = first.directed,
          .duplex = first.duplex,
          .quotas = first.quotas};
}

}  // namespace

void add_junctions(InstanceData& data) {
  std::unordered_map<std::string, std::size_t> positions;
  for (const Node& node : data.nodes) {
    positions.emplace(node.id, positions.size());
  }
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> links_on_arc;
  for (Link& link : std::exchange(data.links, {})) {
    const std::size_t from = positions.at(link.from);
    const std::size_t to = positions.at(link.to);
    const std::size_t number =
        std::max(++links_on_arc[{from, to}], link.directed ? 0 : ++links_on_arc[{to, from}]);
    if (number == 1) {
      data.links.push_back(std::move(link));
      continue;
    }
    std::string id = fmt::format("{}~{}#{}", link.from, link.to, number);
    while (!positions.emplace(id, data.nodes.size()).second) {
      id += '~';
    }
    data.nodes.push_back(junction_between(data.nodes[from], data.nodes[to], id));
    const std::string end = std::exchange(link.to, std::move(id));
    Link rest = second_half(link, end);
    data.links.push_back(std::move(link));
    data.links.push_back(std::move(rest));
  }
}

void match_second_halves(InstanceData& data) {
  std::unordered_map<std::string, const Link*> first_halves;
  for (const Node& node : data.nodes) {
    if (is_junction(node)) {
      first_halves.emplace(node.id, nullptr);
    }
  }
  for (const Link& link : data.links) {
    if (const auto first = first_halves.find(link.to); first != first_halves.end()) {
      first->second = &link;
    }
  }
  for (Link& link : data.links) {
    const auto first = first_halves.find(link.from);
    if (first != first_halves.end() && first->second != nullptr) {
      std::vector<ResourceUse> uses = std::move(link.uses);
      link = second_half(*first->second, link.to);
      link.uses = std::move(uses);
    }
  }
}

bool is_junction(const Node& node) {
  return node.meta.find(kJunctionKey) != std::string::npos;
}

}  // namespace jsrin
