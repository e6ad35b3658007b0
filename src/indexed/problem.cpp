#include "indexed/problem.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "indexed/arcs.hpp"
#include "indexed/chain_types.hpp"
#include "indexed/resources.hpp"
#include "indexed/user_index.hpp"
#include "model/chains.hpp"
#include "model/gap.hpp"
#include "model/resources.hpp"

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
  const auto resource_of = [&](const std::string& id) -> auto& {
    return data.resources[instance.find_resource(id).value()];
  };
  Problem::Scale scale;
  scale.rate = typical(data.users, std::mem_fn(&User::rate), 1);
  scale.work = typical(data.users, total_work, 1);
  scale.energy = std::max(
      scale.work * typical(data.nodes, std::mem_fn(&Node::energy), 0),
      scale.rate *
          typical(
              data.links, [&](const Link& link) { return energy_per_rate(link, resource_of); }, 0));
  scale.energy =
      std::max(scale.energy, typical(
                                 data.users,
                                 [&](const User& user) {
                                   return user.access && !user.access->empty()
                                              ? user.rate * energy_per_rate(user.access->front(),
                                                                            resource_of)
                                              : 0;
                                 },
                                 0));
  if (scale.energy == 0) {
    scale.energy = std::max({typical(data.nodes, std::mem_fn(&Node::activation), 0),
                             typical(data.links, std::mem_fn(&Link::activation), 0),
                             typical(data.resources, std::mem_fn(&Resource::activation), 0)});
  }
  if (scale.energy == 0) {
    const auto worth = [&](const User& user) { return instance.alpha() * user.weight; };
    scale.energy = typical(data.users, worth, 1);
  }
  scale.energy = std::max(scale.energy, std::ldexp(1.0, std::ilogb(kNegligible)));
  return scale;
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
  ++problem.first_way;
  problem.capacities.push_back(
      {.size = link.capacity / scale.rate, .unit_cost = link.energy * scale.rate / scale.energy});
}

/// Lists the kinds that some stage needs, and gives each node a row for each.
void add_supplies(Problem& problem) {
  const InstanceData& data = problem.instance.data();
  problem.first_supply = problem.capacity_count();
  for (std::string& name : kinds_of(data)) {
    const auto need_of = [&](const User& user) {
      double need = 0;
      for (std::size_t stage = 0; user.chain && stage < user.chain->size(); ++stage) {
        need += amount_of((*user.chain)[stage].needs, name);
      }
      return need;
    };
    if (const double unit = typical(data.users, need_of, 0); unit > 0) {
      problem.kinds.push_back({std::move(name), unit});
    }
  }
  for (const Node& node : data.nodes) {
    for (const Problem::Kind& kind : problem.kinds) {
      problem.capacities.push_back({.size = amount_of(node.has, kind.name) / kind.unit,
                                    .unit_cost = 0,
                                    .is_divided = false});
    }
  }
}

void pool_the_undivided(Problem& problem) {
  const auto pool = static_cast<int>(problem.pools.size());
  for (Capacity& capacity : problem.capacities) {
    capacity.pool = capacity.is_divided ? capacity.pool : pool;
  }
  if (!std::ranges::all_of(problem.capacities, &Capacity::is_divided)) {
    problem.pools.emplace_back(std::vector(problem.slices.size(), ShareRange{0, 1}));
  }
}

/// The users must still be in the instance's order.
void add_chains(Problem& problem) {
  const std::vector<int> parts = parts_of_network(problem);
  std::vector<Chain> chains;
  for (int position = 0; position < problem.user_count(); ++position) {
    if (const User& given = problem.instance.data().users[position]; given.chain) {
      add_chain(problem, given, parts, problem.users[position], chains);
    }
  }
  set_chains(problem, std::move(chains));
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

std::span<const Quota> quotas_of(const Problem& problem, int capacity) {
  const InstanceData& data = problem.instance.data();
  if (problem.is_computing(capacity)) {
    return data.nodes[capacity].quotas;
  }
  if (const int resource = problem.given_resource(capacity); resource != kNone) {
    return data.resources[resource].quotas;
  }
  if (capacity >= problem.first_bandwidth) {
    return data.links[problem.given_link(capacity - problem.first_bandwidth)].quotas;
  }
  return {};
}

void divide_locally(Problem& problem) {
  const InstanceData& data = problem.instance.data();
  const double even = 1.0 / static_cast<double>(data.slices.size());
  problem.is_local = true;
  problem.slices.assign(data.slices.size(), {even, even, {}});
  problem.pools.emplace_back(share_ranges(problem.instance, {}));
  for (int capacity = 0; capacity < problem.capacity_count(); ++capacity) {
    const std::span<const Quota> quotas = quotas_of(problem, capacity);
    problem.capacities[capacity].pool = quotas.empty() ? 0 : static_cast<int>(problem.pools.size());
    if (!quotas.empty()) {
      problem.pools.emplace_back(share_ranges(problem.instance, quotas));
    }
  }
}

double rate_of_all_legs(const Problem& problem, const Problem::User& user) {
  return user.has_chain() ? problem.chain_of(user).total_rate() : user.rate;
}

void count_user(const Problem& problem, int position, Problem::Slice& slice) {
  const Problem::User& user = problem.users[position];
  slice.users.push_back(position);
  slice.work += user.work;
  slice.rate += rate_of_all_legs(problem, user);
  slice.most_work = std::max(slice.most_work, user.work);
  if (user.has_chain()) {
    slice.chain_types.push_back(problem.type_of(user));
  } else {
    slice.least_rate_per_work = std::min(slice.least_rate_per_work, user.rate / user.work);
  }
}

void finish_count(Problem::Slice& slice) {
  slice.least_rate_per_work =
      slice.least_rate_per_work == kInfinity ? 1 : slice.least_rate_per_work;
  std::ranges::sort(slice.chain_types);
  slice.chain_types.erase(std::unique(slice.chain_types.begin(), slice.chain_types.end()),
                          slice.chain_types.end());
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
  const bool with_chains = jsrin::has_chains(data);
  if (with_chains) {
    capacities.push_back({.size = 1, .unit_cost = 0});  // See nowhere().
  }
  add_resource_rows(*this);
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
  add_link_uses(*this);
  build_arcs(*this);
  for (int node = 0; node < node_count(); ++node) {
    starts.push_back({node, kNone});
  }
  if (data.sharing == Sharing::local) {
    divide_locally(*this);
  } else {
    divide_globally(*this);
  }
  add_supplies(*this);
  pool_the_undivided(*this);

  users.reserve(data.users.size());
  for (const jsrin::User& given : data.users) {
    user_at.push_back(user_count());
    users.push_back(index_user(*this, given));
  }
  if (with_chains) {
    add_chains(*this);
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
  for (Problem::Kind& kind : problem.kinds) {
    kind.total = 0;
  }
  for (Problem::Slice& slice : problem.slices) {
    slice = {slice.min_share, slice.max_share, {}};
  }
  for (const int position : problem.user_at) {
    if (const Problem::User& user = problem.users[position]; user.has_path) {
      count_user(problem, position, problem.slices[user.slice]);
      for (int kind = 0; user.has_chain() && kind < problem.kind_count(); ++kind) {
        problem.kinds[kind].total += problem.chain_of(user).need_of(kind);
      }
      problem.total_work += user.work;
      problem.total_rate += rate_of_all_legs(problem, user);
      problem.most_worth = std::max(problem.most_worth, user.worth);
    }
  }
  for (Problem::Slice& slice : problem.slices) {
    finish_count(slice);
  }
  problem.everyone = {1, 1, {}};
  if (problem.shares_locally()) {
    for (const Problem::Slice& slice : problem.slices) {
      for (const int position : slice.users) {
        count_user(problem, position, problem.everyone);
      }
    }
    finish_count(problem.everyone);
  }
  count_resources(problem);
}

}  // namespace jsrin
