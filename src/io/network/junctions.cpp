#include "io/network/junctions.hpp"

#include <fmt/core.h>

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
    Link rest{.from = id, .to = link.to, .capacity = link.capacity, .directed = link.directed};
    link.to = std::move(id);
    data.links.push_back(std::move(link));
    data.links.push_back(std::move(rest));
  }
}

bool is_junction(const Node& node) {
  return node.meta.find(kJunctionKey) != std::string::npos;
}

}  // namespace jsrin
