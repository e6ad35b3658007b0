#include "indexed/resources.hpp"

#include <algorithm>
#include <cmath>

namespace jsrin {
namespace {

/// [resource]: a power of two near what a typical use takes of it, in the instance's units.
std::vector<double> choose_units(const Problem& problem) {
  const InstanceData& data = problem.instance.data();
  std::vector<double> exponents(data.resources.size());
  std::vector<double> counts(data.resources.size());
  const auto count = [&](const auto& hop) {
    for (const auto& [id, amount] : hop.uses) {
      if (amount > 0) {
        const std::size_t resource = problem.instance.find_resource(id).value();
        exponents[resource] += std::ilogb(amount);
        ++counts[resource];
      }
    }
  };
  std::ranges::for_each(data.links, count);
  for (const User& user : data.users) {
    if (user.access) {
      std::ranges::for_each(*user.access, count);
    }
  }
  std::ranges::transform(exponents, counts, exponents.begin(), [&](double sum, double uses) {
    return std::ldexp(problem.scale.rate, static_cast<int>(std::lround(sum / std::max(1.0, uses))));
  });
  return exponents;
}

void add_uses(Problem& problem, const std::vector<ResourceUse>& uses) {
  for (const auto& [id, amount] : uses) {
    const int row =
        problem.first_resource + static_cast<int>(problem.instance.find_resource(id).value());
    if (amount > 0) {
      problem.link_uses.push_back({row, amount * problem.scale.rate /
                                            problem.resource_units[row - problem.first_resource]});
    }
  }
}

void end_uses(Problem& problem) {
  problem.link_use_starts.push_back(static_cast<int>(problem.link_uses.size()));
}

}  // namespace

void add_resource_rows(Problem& problem) {
  const InstanceData& data = problem.instance.data();
  const double energy = problem.scale.energy;
  problem.first_resource = problem.capacity_count();
  problem.resource_units = choose_units(problem);
  for (std::size_t position = 0; position < data.resources.size(); ++position) {
    const Resource& resource = data.resources[position];
    const double unit = problem.resource_units[position];
    problem.capacities.push_back(
        {.size = resource.capacity ? *resource.capacity / unit : kLimitless,
         .unit_cost = resource.energy * unit / energy,
         .fixed_cost = resource.activation / energy,
         .is_divided = resource.capacity.has_value()});
  }
  for (int link = 0; link < std::ssize(data.links); ++link) {
    if (const double activation = data.links[link].activation; activation > 0) {
      problem.waking_links.push_back(link);
      problem.resource_units.push_back(problem.scale.rate);
      problem.capacities.push_back({.size = kLimitless,
                                    .unit_cost = 0,
                                    .fixed_cost = activation / energy,
                                    .is_divided = false});
    }
  }
  if (std::ranges::any_of(data.users, [](const User& user) { return user.access.has_value(); })) {
    problem.resource_units.push_back(energy);
    problem.capacities.push_back({.size = kLimitless, .unit_cost = 1, .is_divided = false});
  }
  problem.has_link_uses = !problem.resource_units.empty();
}

void add_link_uses(Problem& problem) {
  const InstanceData& data = problem.instance.data();
  for (int link = 0; link < problem.link_count() && problem.has_link_uses; ++link) {
    const int given = problem.given_link(link);
    add_uses(problem, data.links[given].uses);
    if (data.links[given].activation > 0) {
      problem.link_uses.push_back({problem.waking_row_of(given), 1});
    }
    end_uses(problem);
  }
}

void add_ways_in(Problem& problem, const User& given, Problem::User& user) {
  user.first_start = static_cast<int>(problem.starts.size());
  user.start_count = 0;
  user.has_access = true;
  for (const WayIn& way : given.access.value()) {
    const auto node = static_cast<int>(problem.instance.find_node(way.node).value());
    if (!given.chain && problem.hops_to_cloud[node] == kNone) {
      continue;
    }
    user.node = user.start_count++ == 0 ? node : user.node;
    problem.starts.push_back({node, static_cast<int>(problem.links.size())});
    problem.links.push_back({way.delay * problem.scale.rate, way.latency});
    problem.end_sums.push_back(user.node + node);
    add_uses(problem, way.uses);
    if (way.energy > 0) {
      problem.link_uses.push_back(
          {problem.wakeable_count - 1, way.energy * problem.scale.rate / problem.scale.energy});
    }
    end_uses(problem);
  }
  user.has_path = user.start_count > 0;
}

void count_resources(Problem& problem) {
  problem.most_loads.assign(problem.wakeable_count, 0);
  std::fill_n(problem.most_loads.begin(), problem.node_count(), problem.total_work);
  const auto add = [&](int link, double rate) {
    for (const auto& [capacity, amount] : problem.uses_of(link)) {
      problem.most_loads[capacity] += rate * amount;
    }
  };
  for (int link = 0; link < problem.link_count() && problem.has_link_uses; ++link) {
    // No leg need cross both ways.
    if (problem.given_link(link) == link) {
      add(link, problem.total_rate);
    }
  }
  for (const Problem::User& user : problem.users) {
    for (const Problem::Arc& way :
         user.has_access ? problem.starts_of(user) : std::span<const Problem::Arc>()) {
      add(way.link, user.rate);
    }
  }
  problem.wakes_links = std::ranges::any_of(
      std::span(problem.capacities).first(problem.wakeable_count).subspan(problem.first_resource),
      [](const Capacity& row) { return row.fixed_cost > 0; });
}

}  // namespace jsrin
