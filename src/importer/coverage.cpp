#include "importer/coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <unordered_map>
#include <unordered_set>

#include "io/network/junctions.hpp"
#include "io/text.hpp"
#include "io/units.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

constexpr double kMetresPerDegree = 111'195;
/// A user who moves goes to one of so many cells around its own.
constexpr std::size_t kNeighbouringCells = 6;

double factor_of_radio_unit(std::string_view ours, const std::string& wanted) {
  const auto factor = unit_factor(ours, wanted);
  if (!factor) {
    throw InputError(
        fmt::format("radio: its figures are in {}, but the network {}; use a preset such as metro",
                    ours, wanted.empty() ? "has no units" : "is in " + in_quotes(wanted)));
  }
  return *factor;
}

/// Those of an instance that has had its cells made before.
std::unordered_set<std::string> sites_with_airtime(const InstanceData& data) {
  std::unordered_set<std::string_view> resources;
  for (const Resource& resource : data.resources) {
    if (resource.meta != kOnlyBackhaulMeta) {
      resources.insert(resource.id);
    }
  }
  std::unordered_set<std::string> sites;
  for (const Node& node : data.nodes) {
    if (resources.contains(airtime_id(node.id))) {
      sites.insert(node.id);
    }
  }
  return sites;
}

}  // namespace

double airtime_per_unit(double rate) {
  const double scale = std::pow(10, 3 + std::ceil(std::log10(rate)));
  return without_noise(std::round(scale / rate) / scale);
}

Coverage::Coverage(const InstanceData& data, Equipment& equipment, const RadioFigures& figures)
    : figures_(figures),
      per_mbits_(factor_of_radio_unit("Mbit/s", data.units.rate)),
      per_ms_(factor_of_radio_unit("ms", data.units.delay)),
      per_watt_(factor_of_radio_unit("W", data.units.energy)),
      index_(find_cells(data, equipment)) {}

std::vector<Point> Coverage::find_cells(const InstanceData& data, Equipment& equipment) {
  const auto placed = [&](bool on_map) {
    return std::ranges::count_if(
        data.nodes, [&](const Node& node) { return position_of(node, on_map).has_value(); });
  };
  on_map_ = placed(true) >= placed(false);
  const std::unordered_set<std::string> earlier = sites_with_airtime(data);
  std::vector<Point> points;
  for (const Node& node : data.nodes) {
    const auto position = position_of(node, on_map_);
    const bool usual =
        earlier.empty() ? !node.cloud && !is_junction(node) : earlier.contains(node.id);
    std::optional<bool>& is_cell = equipment.by_node[node.id].cell;
    if (is_cell == true && !position) {
      throw InputError(fmt::format("radio: the cell {} lacks its {}", in_quotes(node.id),
                                   on_map_ ? "lat or lon" : "x or y"));
    }
    is_cell = position && is_cell.value_or(usual);
    if (position && is_cell == true) {
      ids_.push_back(node.id);
      positions_.push_back(*position);
      points.push_back(position->point());
    }
  }
  if (points.empty()) {
    throw InputError(
        "radio: there is no cell; that takes a node with lat and lon, or with x and y in metres, "
        "which is no cloud or has yes in a column cell");
  }
  return points;
}

std::optional<Point> Coverage::point_of(const Node& node) const {
  const auto position = position_of(node, on_map_);
  return position ? std::optional(position->point()) : std::nullopt;
}

std::optional<Point> Coverage::point_of(const User& user) const {
  const auto position = position_of(user);
  if (!position) {
    return std::nullopt;
  }
  if (position->on_map != on_map_) {
    throw InputError(
        fmt::format("radio: the cells are placed by {}, so the user {} needs those too",
                    on_map_ ? "lat and lon" : "x and y", in_quotes(user.id)));
  }
  if (user.paths) {
    throw InputError(fmt::format(
        "radio: the user {} has paths, but its route may start at any cell; take its paths out",
        in_quotes(user.id)));
  }
  return position->point();
}

/// Whole metres, so that the last digits of sine and cosine cannot show in an instance.
double Coverage::metres(const Point& one, const Point& other) const {
  return std::round(on_map_ ? 1000 * ground_km(one, other)
                            : std::sqrt(squared_distance(one, other)));
}

double Coverage::user_rate(const Point& point, std::size_t cell) const {
  return per_mbits_ * figures_.user_rate(metres(point, index_.points()[cell]));
}

double Coverage::backhaul_rate(const Point& one, const Point& other) const {
  return per_mbits_ * figures_.backhaul_rate(metres(one, other));
}

Resource Coverage::airtime_of(const std::string& node) const {
  return {.id = airtime_id(node),
          .capacity = 1,
          .energy = without_noise(figures_.energy * per_watt_),
          .activation = without_noise(figures_.activation * per_watt_)};
}

void Coverage::add_airtime(std::vector<Resource>& resources) const {
  std::unordered_map<std::string, std::size_t> positions;
  for (const Resource& resource : resources) {
    positions.emplace(resource.id, positions.size());
  }
  for (const std::string& cell : ids_) {
    Resource airtime = airtime_of(cell);
    if (const auto known = positions.find(airtime.id); known != positions.end()) {
      resources[known->second].energy = airtime.energy;
      resources[known->second].activation = airtime.activation;
    } else {
      resources.push_back(std::move(airtime));
    }
  }
}

void Coverage::connect(std::vector<User>& users) const {
  for (User& user : users) {
    const auto point = point_of(user);
    if (!point) {
      continue;
    }
    user.node.clear();
    std::vector<WayIn>& access = user.access.emplace();
    for (const std::size_t cell :
         index_.nearest(*point, static_cast<std::size_t>(figures_.cells))) {
      if (const double rate = user_rate(*point, cell); rate > 0) {
        access.push_back({.node = ids_[cell],
                          .uses = {{airtime_id(ids_[cell]), airtime_per_unit(rate)}},
                          .latency = hop_latency()});
      }
    }
  }
}

void Coverage::report(const std::vector<User>& users, std::string_view noun,
                      Remarks& remarks) const {
  std::size_t placed = 0;
  std::vector<std::string> uncovered;
  for (const User& user : users) {
    if (const auto point = point_of(user)) {
      ++placed;
      if (user_rate(*point, index_.nearest(*point)) == 0) {
        uncovered.push_back(in_quotes(user.id));
      }
    }
  }
  remarks.choices.push_back(fmt::format("made {}", counted(ids_.size(), "cell")));
  if (placed > 0) {
    remarks.choices.back() += fmt::format(", which cover {} of {} with coordinates",
                                          placed - uncovered.size(), counted(placed, noun));
  } else if (!users.empty()) {
    remarks.warnings.emplace_back(
        "no user has coordinates, so --radio gives none of them ways in; the table of --users "
        "needs the columns lat and lon, or x and y");
  }
  if (!uncovered.empty()) {
    remarks.warnings.push_back(fmt::format("no cell covers {}, which will be rejected: {}",
                                           counted(uncovered.size(), noun), a_few_of(uncovered)));
  }
  const auto is_beside_first = [&](const Point& point) {
    return metres(point, index_.points().front()) < 10;
  };
  if (!on_map_ && ids_.size() > 1 && std::ranges::all_of(index_.points(), is_beside_first)) {
    remarks.warnings.emplace_back(
        "x and y are read as metres, which puts all cells within a few steps; if they are degrees, "
        "give --map node.lon=x --map node.lat=y, and the same for user");
  }
}

const std::string& Coverage::nearest_cell(const User& user) const {
  return ids_[index_.nearest(point_of(user).value_or(Point()))];
}

void Coverage::place_near(std::size_t cell, User& user, Random& random) const {
  const double distance = figures_.spread * std::sqrt(random.uniform());
  const double angle = 2 * std::numbers::pi * random.uniform();
  Position position = positions_[cell];
  const double first_unit = on_map_ ? kMetresPerDegree : 1;
  const double second_unit =
      on_map_ ? std::max(1.0, first_unit * std::cos(position.first * std::numbers::pi / 180)) : 1;
  const double steps = on_map_ ? 1e6 : 10;
  const auto shift = [&](double& coordinate, double by) {
    coordinate = std::round((coordinate + by) * steps) / steps;
  };
  shift(position.first, distance * std::sin(angle) / first_unit);
  shift(position.second, distance * std::cos(angle) / second_unit);
  set_position(user, position);
  user.access.reset();
  user.node = ids_[index_.nearest(position.point())];
}

void Coverage::scatter(User& user, Random& random) const {
  place_near(random.below(ids_.size()), user, random);
}

void Coverage::move(User& user, Random& random) const {
  std::vector<std::size_t> around =
      index_.nearest(point_of(user).value_or(Point()), kNeighbouringCells + 1);
  if (around.size() > 1) {
    around.erase(around.begin());
  }
  place_near(random.pick(around), user, random);
}

}  // namespace jsrin
