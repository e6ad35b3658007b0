#include "studies/plan_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/text.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

template <class Place>
std::vector<double> parts_of_capacity(const std::vector<Place>& places,
                                      const std::vector<std::vector<double>>& loads_by_slice) {
  std::vector<double> parts(places.size());
  for (const std::vector<double>& loads : loads_by_slice) {
    for (std::size_t place = 0; place < places.size(); ++place) {
      parts[place] += loads[place] > 0 ? loads[place] / places[place].capacity : 0;
    }
  }
  return parts;
}

}  // namespace

Verdict require_valid(const Instance& instance, const Plan& plan, std::string_view whose) {
  Verdict verdict = check(instance, plan);
  if (!verdict.valid()) {
    const Violation& first = verdict.violations.front();
    throw InputError(fmt::format("{} does not fit the instance ({}); the first is {}: {}: {}",
                                 whose, counted(verdict.violations.size(), "violation"), first.rule,
                                 printable(first.place), printable(first.message)));
  }
  return verdict;
}

bool has_several_servers(const InstanceData& data) {
  return std::ranges::any_of(data.nodes, [](const Node& node) { return node.servers > 1; });
}

InstanceData with_other_users(const InstanceData& data, std::vector<User> others) {
  // Naming every field makes a new one an error here.
  const auto& [name, alpha, units, nodes, links, slices, users, meta, sharing, resources] = data;
  return {name, alpha, units, nodes, links, slices, std::move(others), meta, sharing, resources};
}

std::vector<double> node_loads(const Instance& instance, const Verdict& verdict) {
  return parts_of_capacity(instance.data().nodes, verdict.node_load);
}

std::vector<double> link_loads(const Instance& instance, const Verdict& verdict) {
  std::vector<double> parts = parts_of_capacity(instance.data().links, verdict.link_load);
  const std::vector<double> back = parts_of_capacity(instance.data().links, verdict.return_load);
  for (std::size_t link = 0; link < parts.size(); ++link) {
    parts[link] = std::max(parts[link] - back[link], back[link]);
  }
  return parts;
}

std::vector<double> resource_loads(const Instance& instance, const Verdict& verdict) {
  constexpr double kPartOfUnlimited = 1e-6;
  const std::vector<Resource>& resources = instance.data().resources;
  std::vector<double> parts(resources.size());
  for (const std::vector<double>& loads : verdict.resource_load) {
    for (std::size_t place = 0; place < parts.size(); ++place) {
      if (const std::optional<double> capacity = resources[place].capacity; loads[place] > 0) {
        parts[place] = capacity ? parts[place] + loads[place] / *capacity : kPartOfUnlimited;
      }
    }
  }
  return parts;
}

}  // namespace jsrin
