#include "report/joint_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <string_view>
#include <utility>

#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "model/resource_sites.hpp"

namespace jsrin::report {
namespace {

void require_comparable(const PlannedScenario& first, const PlannedScenario& other) {
  const InstanceData& one = first.instance.data();
  const InstanceData& two = other.instance.data();
  const auto shared = static_cast<std::size_t>(std::ranges::count_if(
      two.nodes, [&](const Node& node) { return first.instance.find_node(node.id).has_value(); }));
  if (2 * shared < std::min(one.nodes.size(), two.nodes.size())) {
    throw InputError(fmt::format(
        "{} and {} have only {} in common, so they are not of one network; nodes are matched by id",
        in_quotes(first.name), in_quotes(other.name), counted(shared, "node")));
  }
  for (const auto unit : {&Units::rate, &Units::energy}) {
    if (one.units.*unit != two.units.*unit) {
      throw InputError(
          fmt::format("{} counts in {} and {} in {}, so their figures cannot be compared",
                      in_quotes(first.name), in_quotes(one.units.*unit), in_quotes(other.name),
                      in_quotes(two.units.*unit)));
    }
  }
}

InstanceData all_places_of(const std::vector<PlannedScenario>& scenarios) {
  const InstanceData& first = scenarios.front().instance.data();
  InstanceData joint{.name = first.name, .units = first.units};
  std::set<std::string_view> nodes;
  std::set<std::pair<std::string_view, std::string_view>> ends;
  std::set<std::string_view> slices;
  std::set<std::string_view> resources;
  for (const PlannedScenario& scenario : scenarios) {
    require_comparable(scenarios.front(), scenario);
    const InstanceData& data = scenario.instance.data();
    joint.name = data.name == first.name ? joint.name : "";
    for (const Node& node : data.nodes) {
      if (nodes.insert(node.id).second) {
        Node& shown = joint.nodes.emplace_back(node);
        shown.quotas.clear();
        shown.has.clear();
      }
    }
    for (const Link& link : data.links) {
      if (ends.insert(std::minmax<std::string_view>({link.from, link.to})).second) {
        joint.links.push_back(
            {.from = link.from, .to = link.to, .capacity = link.capacity, .meta = link.meta});
      }
    }
    for (const Slice& slice : data.slices) {
      if (slices.insert(slice.id).second) {
        joint.slices.push_back({slice.id});
      }
    }
    for (const Resource& resource : data.resources) {
      if (resources.insert(resource.id).second) {
        joint.resources.push_back({resource.id, resource.capacity});
      }
    }
  }
  return joint;
}

}  // namespace

JointNetwork::JointNetwork(const std::vector<PlannedScenario>& scenarios)
    : instance_(all_places_of(scenarios)), sites_(instance_.data().resources.size()) {
  for (const PlannedScenario& scenario : scenarios) {
    const InstanceData& data = scenario.instance.data();
    const std::vector<std::optional<std::size_t>> own = ResourceSites(scenario.instance).nodes();
    for (std::size_t resource = 0; resource < own.size(); ++resource) {
      std::optional<std::size_t>& site =
          sites_[instance_.find_resource(data.resources[resource].id).value()];
      if (const std::optional<std::size_t> node = own[resource]; node && !site) {
        site = instance_.find_node(data.nodes[*node].id);
      }
    }
  }
}

std::size_t JointNetwork::link_for(const Link& link) const {
  return instance_
      .find_link(instance_.find_node(link.from).value(), instance_.find_node(link.to).value())
      .value();
}

}  // namespace jsrin::report
