#include "report/resource_data.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "io/json.hpp"
#include "model/access.hpp"
#include "model/resources.hpp"
#include "report/brief_number.hpp"
#include "report/graph.hpp"

namespace jsrin::report {
namespace {

/// [node, delay, resource, load, resource, load, ...], at the user's rate.
void write_way_in(JsonWriter& json, const Instance& instance, const WayIn& way, double rate) {
  json.open_list();
  json.count(instance.find_node(way.node).value());
  write_brief(json, rate * way.delay + way.latency);
  for (const auto& [resource, amount] : way.uses) {
    json.count(instance.find_resource(resource).value());
    write_brief(json, rate * amount);
  }
  json.close();
}

/// The degrees east and north of the node, if the user's `meta` has "lat" and "lon".
std::optional<Point> offset_from(const Node& node, const User& user) {
  if (!node.lat || !node.lon || user.meta.find(R"("lat")") == std::string::npos) {
    return std::nullopt;
  }
  const Json meta = parse_json({"meta", user.meta});
  const Json* lat = meta.find("lat");
  const Json* lon = meta.find("lon");
  if (lat == nullptr || lon == nullptr || !lat->is_number() || !lon->is_number() ||
      std::abs(lat->number) > 90 || std::abs(*node.lat) > 90) {
    return std::nullopt;
  }
  return Point{std::remainder(lon->number - *node.lon, 360), lat->number - *node.lat};
}

/// [node, degrees east of it, degrees north of it]. The map moves nodes that share a spot, and
/// their users should follow.
void write_spot(JsonWriter& json, const Instance& instance, const User& user) {
  const std::vector<Node>& nodes = instance.data().nodes;
  // A user whom no cell covers is measured from any node that has a place.
  const std::size_t node = instance.find_node(home_of(user)).value_or(nodes.size());
  const auto anchor =
      node < nodes.size()
          ? nodes.begin() + static_cast<std::ptrdiff_t>(node)
          : std::ranges::find_if(nodes, [](const Node& any) { return any.lat && any.lon; });
  const auto offset =
      user.access && anchor != nodes.end() ? offset_from(*anchor, user) : std::nullopt;
  if (!offset) {
    json.raw("null");
    return;
  }
  json.open_list();
  json.count(static_cast<std::size_t>(anchor - nodes.begin()));
  write_brief(json, offset->x);
  write_brief(json, offset->y);
  json.close();
}

}  // namespace

bool shows_resources(const InstanceData& data) {
  return wakes_more_than_nodes(data) || has_access(data);
}

void write_ways_in(JsonWriter& json, const Instance& instance, const Roster& roster) {
  const std::vector<User>& users = instance.data().users;
  json.key("ways").open_list();
  for (const std::size_t position : roster.listed) {
    const User& user = users[position];
    if (!user.access) {
      json.raw("null");
      continue;
    }
    json.open_list();
    for (const WayIn& way : *user.access) {
      write_way_in(json, instance, way, user.rate);
    }
    json.close();
  }
  json.close();
  json.key("spots").open_list();
  for (const std::size_t position : roster.listed) {
    write_spot(json, instance, users[position]);
  }
  json.close();
}

void write_service(JsonWriter& json, const Instance& instance, const Roster& roster,
                   const Plan& plan, const Verdict& verdict) {
  const InstanceData& data = instance.data();
  std::vector<std::map<std::size_t, std::size_t>> served(data.slices.size());
  std::vector<double> energies(data.slices.size());
  for (const Assignment& assignment : plan.assignments) {
    const std::size_t position = instance.find_user(assignment.user).value();
    const User& user = data.users[position];
    if (const WayIn* way =
            assignment.route.empty() ? nullptr : way_in_at(user, assignment.route.front())) {
      ++served[roster.slice[position]][instance.find_node(way->node).value()];
      energies[roster.slice[position]] += user.rate * way->energy;
    }
  }
  json.key("service").open_list();
  for (std::size_t slice = 0; slice < data.slices.size(); ++slice) {
    for (std::size_t resource = 0; resource < data.resources.size(); ++resource) {
      energies[slice] += verdict.resource_load[slice][resource] * data.resources[resource].energy;
    }
    json.open_object();
    json.key("energy").number(energies[slice]);
    json.key("served").open_list();
    for (const auto& [node, users] : served[slice]) {
      json.open_list();
      json.count(node);
      json.count(users);
      json.close();
    }
    json.close();
    json.close();
  }
  json.close();
}

}  // namespace jsrin::report
