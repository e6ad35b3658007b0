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

void add_computing(Problem& problem, const Node& node) {
  const Problem::Scale& scale = problem.scale;
  const double size = node.capacity / scale.work;
  const double per_server = node.activation / node.servers / scale.energy;
  Capacity row{.size = size < kNegligible ? 0 : size,
               .unit_cost = node.energy * scale.work / scale.energy,
               .fixed_cost = node.always_on ? 0 : per_server};
  if (node.servers > 1 && per_server > 0 && row.size > 0) {
    row.server_cost = per_server;
    row.server_size = size / node.servers;
    row.servers = node.servers;
  }
  problem.standing_energy += node.always_on && node.capacity > 0 ? per_server : 0;
  problem.nodes.push_back({node.delay * scale.work, node.cloud});
  problem.capacities.push_back(row);
  if (row.size > 0) {
    problem.fastest_node = std::min(problem.fastest_node, problem.nodes.back().delay);
  }
}

void add_bandwidth(Problem& problem, const Link& link) {
  const Problem::Scale& scale = problem.scale;
  problem.links.push_back({link.delay * scale.rate, link.latency});
  problem.capacities.push_back(
      {.size = link.capacity / scale.rate, .unit_cost = link.energy * scale.rate / scale.energy});
}

void divide_globally(Problem& problem) {
  const std::vector<Slice>& slices = problem.instance.data().slices;
  double minimums = 0;
  for (const Slice& slice : slices) {
    minimums += slice.min_share;
  }
  for (const Slice& slice : slices) {
    // Minimums may sum to a rounding error above 1.
    const double least = slice.min_share / std::max(1.0, minimums);
    problem.slices.push_back({least, least + std::max(0.0, 1 - minimums), {}});
  }
}

void divide_locally(Problem& problem) {
  const InstanceData& data = problem.instance.data();
  const double even = 1.0 / static_cast<double>(data.slices.size());
  problem.slices.assign(data.slices.size(), {even, even, {}});
  problem.pools.emplace_back(share_ranges(problem.instance, {}));
  for (int capacity = 0; capacity < problem.capacity_count(); ++capacity) {
    const std::vector<Quota>& quotas =
        problem.is_computing(capacity)
            ? data.nodes[capacity].quotas
            : data.links[problem.given_link(capacity - problem.first_bandwidth)].quotas;
    problem.capacities[capacity].pool = quotas.empty() ? 0 : static_cast<int>(problem.pools.size());
    if (!quotas.empty()) {
      problem.pools.emplace_back(share_ranges(problem.instance, quotas));
    }
  }
}

void count_user(const Problem::User& user, int position, Problem::Slice& slice) {
  slice.users.push_back(position);
  slice.work += user.work;
  slice.rate += user.rate;
  slice.least_rate_per_work = std::min(slice.least_rate_per_work, user.rate / user.work);
  slice.most_work = std::max(slice.most_work, user.work);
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
    add_computing(*this, node);
  }
  wakeable_count = capacity_count();
  first_bandwidth = capacity_count();
  for (const jsrin::Link& link : data.links) {
    if (link.duplex) {
      duplex_links.push_back(link_count());
    }
    add_bandwidth(*this, link);
  }
  for (const int link : duplex_links) {
    add_bandwidth(*this, data.links[link]);
  }
  build_arcs(*this);
  if (data.sharing == Sharing::local) {
    divide_locally(*this);
  } else {
    divide_globally(*this);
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

int Problem::link_between(int from, int to) const {
  const auto link = static_cast<int>(instance.find_link(from, to).value());
  const InstanceData& data = instance.data();
  if (!data.links[link].duplex || data.links[link].from == data.nodes[from].id) {
    return link;
  }
  return static_cast<int>(std::ssize(data.links) +
                          (std::ranges::lower_bound(duplex_links, link) - duplex_links.begin()));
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
      count_user(user, position, problem.slices[user.slice]);
      problem.total_work += user.work;
      problem.total_rate += user.rate;
      problem.most_worth = std::max(problem.most_worth, user.worth);
    }
  }
  for (Problem::Slice& slice : problem.slices) {
    slice.least_rate_per_work = slice.users.empty() ? 1 : slice.least_rate_per_work;
  }
  problem.everyone = {1, 1, {}};
  if (problem.has_pools()) {
    for (const Problem::Slice& slice : problem.slices) {
      for (const int position : slice.users) {
        count_user(problem.users[position], position, problem.everyone);
      }
    }
  }
}

Problem revalued(Problem problem, double energy,
                 const std::function<double(const Problem::User&)>& worth_of) {
  for (Capacity& capacity : problem.capacities) {
    capacity.unit_cost *= energy;
    capacity.fixed_cost *= energy;
    capacity.server_cost *= energy;
    if (energy == 0) {
      capacity.merge_servers();
    }
  }
  for (Problem::User& user : problem.users) {
    user.worth = worth_of(user);
  }
  problem.move_cost *= energy;
  problem.standing_energy *= energy;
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
      problem.capacities[node].merge_servers();
    }
  }
  return problem;
}

}  // namespace jsrin
