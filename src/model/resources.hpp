#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

// What routes use beside their nodes, and where that is.
namespace jsrin {

bool has_access(const InstanceData& data);
bool has_links_that_sleep(const InstanceData& data);
/// Whether anything but a node can be woken.
bool wakes_more_than_nodes(const InstanceData& data);

/// Calls visit(position) for each resource that a link or a way in puts some load on.
template <class Hop, class Visit>
void for_each_resource(const Instance& instance, const Hop& hop, Visit visit) {
  for (const ResourceUse& use : hop.uses) {
    if (use.amount > 0) {
      visit(instance.find_resource(use.resource).value());
    }
  }
}

/// What a unit of rate costs on a link or a way in, with its resources. `resource_of` finds one by
/// its id.
template <class Hop, class Find>
double energy_per_rate(const Hop& hop, Find resource_of) {
  double energy = hop.energy;
  for (const auto& [id, amount] : hop.uses) {
    energy += amount * resource_of(id).energy;
  }
  return energy;
}

/// The position of the link of each step, as far as the instance has one.
std::vector<std::size_t> links_along(const Instance& instance,
                                     const std::vector<std::string>& route);

/// [place]: whether some slice has a load there, from a verdict's loads by slice.
std::vector<bool> has_load(const std::vector<std::vector<double>>& loads_by_slice);

/// [user]: the id of its node. With `access` that is where the plan's route starts, or else
/// home_of(), which may be empty.
std::vector<std::string_view> whereabouts(const Instance& instance, const Plan& plan);

}  // namespace jsrin
