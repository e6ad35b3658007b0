#include "indexed/problem.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "indexed/arcs.hpp"
#include "model/gap.hpp"

namespace jsrin {
namespace {

/// A power of two near the geometric mean of the positive values, which outliers barely move.
template <class Item, class Value>
double typical(const std::vector<Item>& items, Value value_of, double otherwise) {
  double exponents = 0;
  double count = 0;
  for (const Item& item : items) {
    if (const double value = value_of(item); value > 0) {
      exponents += std::ilogb(value);
      ++count;
    }
  }
  return count == 0 ? otherwise : std::ldexp(1.0, static_cast<int>(std::lround(exponents / count)));
}

Problem::Scale choose_scale(const Instance& instance) {
  const InstanceData& data = instance.data();
  Problem::Scale scale;
  scale.rate = typical(data.users, std::mem_fn(&User::rate), 1);
  const auto work = [](const User& user) { return user.work.value_or(user.rate); };
  scale.work = typical(data.users, work, 1);
  scale.energy = std::max(scale.work * typical(data.nodes, std::mem_fn(&Node::energy), 0),
                          scale.rate * typical(data.links, std::mem_fn(&Link::energy), 0));
  if (scale.energy == 0) {
    scale.energy = typical(data.nodes, std::mem_fn(&Node::activation), 0);
  }
  if (scale.energy == 0) {
    const auto worth = [&](const User& user) { return instance.alpha() * user.weight; };
    scale.energy = typical(data.users, worth, 1);
  }
  scale.energy = std::max(scale.energy, std::ldexp(1.0, std::ilogb(kNegligible)));
  return scale;
}

std::vector<std::vector<int>> resolve_paths(const Instance& instance, const User& user) {
  std::vector<std::vector<int>> paths;
  for (const std::vector<std::string>& ids : user.paths.value()) {
    std::vector<int>& path = paths.emplace_back();
    for (const std::string& id : ids) {
      path.push_back(static_cast<int>(instance.find_node(id).value()));
    }
  }
  std::sort(paths.begin(), paths.end());
  paths.erase(std::unique(paths.begin(), paths.end()), paths.end());
  return paths;
}

void group_by_node(Problem& problem) {
  std::vector<int> next(problem.nodes.size());
  for (const Problem::User& user : problem.users) {
    ++next[user.node];
  }
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
  std::vector<Problem::User> grouped(problem.users.size());
  for (int& position : problem.user_at) {
    const Problem::User& user = problem.users[position];
    position = next[user.node]++;
    grouped[position] = user;
  }
  problem.users = std::move(grouped);
}

}  // namespace

Problem::Problem(Instance source, UserOrder order)
    : instance(std::move(source)),
      scale(choose_scale(instance)),
      least_energy_step(jsrin::least_energy_step(instance) / scale.energy) {
  const InstanceData& data = instance.data();
  capacities.reserve(data.nodes.size() + data.links.size());
  for (const jsrin::Node& node : data.nodes) {
    const double size = node.capacity / scale.work;
    nodes.push_back({node.delay * scale.work, node.cloud});
    capacities.push_back({.size = size < kNegligible ? 0 : size,
                          .unit_cost = node.energy * scale.work / scale.energy,
                          .fixed_cost = node.activation / scale.energy});
    if (capacities.back().size > 0) {
      fastest_node = std::min(fastest_node, nodes.back().delay);
    }
  }
  wakeable_count = capacity_count();
  first_bandwidth = capacity_count();
  for (const jsrin::Link& link : data.links) {
    links.push_back({link.delay * scale.rate, link.latency});
    capacities.push_back(
        {.size = link.capacity / scale.rate, .unit_cost = link.energy * scale.rate / scale.energy});
  }
  build_arcs(*this);

  double minimums = 0;
  for (const jsrin::Slice& slice : data.slices) {
    minimums += slice.min_share;
  }
  for (const jsrin::Slice& slice : data.slices) {
    // Minimums may sum to a rounding error above 1.
    const double least = slice.min_share / std::max(1.0, minimums);
    slices.push_back({least, least + std::max(0.0, 1 - minimums), {}});
  }

  const double alpha = instance.alpha() / scale.energy;
  users.reserve(data.users.size());
  for (const jsrin::User& given : data.users) {
    User user{.slice = static_cast<int>(instance.find_slice(given.slice).value()),
              .node = static_cast<int>(instance.find_node(given.node).value()),
              .rate = given.rate / scale.rate,
              .work = given.work.value_or(given.rate) / scale.work,
              .max_delay = given.max_delay.value_or(kInfinity),
              .worth = alpha * given.weight,
              .paths = kNone};
    user.has_path = hops_to_cloud[user.node] != kNone;
    if (given.paths) {
      user.paths = static_cast<int>(prescribed.size());
      prescribed.push_back(resolve_paths(instance, given));
      user.has_path = !given.paths->empty();
    }
    user_at.push_back(user_count());
    users.push_back(user);
  }
  if (order == UserOrder::by_node) {
    group_by_node(*this);
  }
  count_users(*this);
}

void count_users(Problem& problem) {
  problem.total_work = 0;
  problem.total_rate = 0;
  problem.most_worth = 0;
  for (Problem::Slice& slice : problem.slices) {
    slice = {slice.min_share, slice.max_share, {}};
  }
  for (const int position : problem.user_at) {
    if (const Problem::User& user = problem.users[position]; user.has_path) {
      Problem::Slice& slice = problem.slices[user.slice];
      slice.users.push_back(position);
      slice.work += user.work;
      slice.rate += user.rate;
      slice.least_rate_per_work = std::min(slice.least_rate_per_work, user.rate / user.work);
      slice.most_work = std::max(slice.most_work, user.work);
      problem.total_work += user.work;
      problem.total_rate += user.rate;
      problem.most_worth = std::max(problem.most_worth, user.worth);
    }
  }
  for (Problem::Slice& slice : problem.slices) {
    slice.least_rate_per_work = slice.users.empty() ? 1 : slice.least_rate_per_work;
  }
}

Problem revalued(Problem problem, double energy,
                 const std::function<double(const Problem::User&)>& worth_of) {
  for (Capacity& capacity : problem.capacities) {
    capacity.unit_cost *= energy;
    capacity.fixed_cost *= energy;
  }
  for (Problem::User& user : problem.users) {
    user.worth = worth_of(user);
  }
  problem.move_cost *= energy;
  count_users(problem);
  return problem;
}

Problem counting_problem(const Problem& problem) {
  return revalued(problem, 0, [](const Problem::User& /*user*/) { return 1; });
}

Problem with_users(Problem problem, std::span<const int> users) {
  const std::vector<Problem::User> all = std::exchange(problem.users, {});
  for (const int user : users) {
    problem.users.push_back(all[user]);
  }
  problem.user_at.resize(users.size());
  std::iota(problem.user_at.begin(), problem.user_at.end(), 0);
  count_users(problem);
  return problem;
}

Problem with_clouds_only(Problem problem) {
  for (int node = 0; node < problem.node_count(); ++node) {
    if (!problem.nodes[node].cloud) {
      problem.capacities[node].size = 0;
    }
  }
  return problem;
}

}  // namespace jsrin
