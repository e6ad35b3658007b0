#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "indexed/chain.hpp"
#include "jsrin/instance.hpp"
#include "model/tolerances.hpp"

namespace jsrin {

inline bool within(double value, double limit) {
  return value <= limit + kRounding * limit;
}

/// Users at one node are worked on together, so with many users it pays to store them together.
enum class UserOrder { as_in_file, by_node };

/// An instance as the solvers see it: flat, and scaled so that a typical rate, work and user's
/// energy are near 1. Delays keep the instance's unit. All but users keep the instance's order.
/// A duplex link is two directed ones, and the second comes after all of the instance's. After
/// those, each way in is a link without a bandwidth, from its user's `node`.
///
/// Nodes and links give the network's shape and delays. What can run out or costs energy is a row
/// of `capacities`.
struct Problem {
  struct Node {
    double delay;
    bool cloud;
  };
  struct Link {
    double delay;
    double latency;

    [[nodiscard]] double delay_at(double rate) const { return rate * delay + latency; }
  };
  struct Arc {
    int head;
    int link;
  };
  using ArcLists = std::vector<std::vector<Arc>>;

  /// Something other than computing that some stage needs.
  struct Kind {
    std::string name;
    double unit;       ///< a power of two near a typical need, in the instance's units
    double total = 0;  ///< that the users with a path need
  };

  struct User {
    int slice;
    int node;  ///< with access, that of its first way in; only starts_of() says where routes start
    double rate;
    /// With a chain, that of all stages. Plain traffic has its rate here, as a measure of its size.
    double work;
    double max_delay;     ///< kInfinity without a budget
    double worth;         ///< alpha × weight
    int paths;            ///< position in `prescribed`, or kNone
    int earlier = kNone;  ///< position in `earlier_starts`, if it pays to leave an earlier route
    int chain = kNone;    ///< position in Chains::all
    int first_start = kNone;  ///< in `starts`, if it has access
    std::int16_t start_count = 1;
    bool has_access = false;
    bool has_path;  ///< with a chain, it may be true in vain where links are directed

    [[nodiscard]] bool has_chain() const { return chain != kNone; }
  };
  /// Under local sharing the shares divide nothing, and are fixed.
  struct Slice {
    double min_share;
    double max_share;                        ///< what the other slices' minimums leave
    std::vector<int> users;                  ///< those with a path, in file order
    double work = 0;                         ///< of those users together
    double rate = 0;                         ///< likewise, over all legs of their chains
    double most_work = 0;                    ///< of one of them
    double least_rate_per_work = kInfinity;  ///< of those without a chain; 1 if there are none
    std::vector<int> chain_types;            ///< of the others, in order
  };
  /// One unit here, in the instance's units. Powers of two, so scaling loses nothing.
  struct Scale {
    double rate = 1;
    double work = 1;
    double energy = 1;  ///< also of worth, objective and bound
  };

  explicit Problem(Instance source, UserOrder order = UserOrder::as_in_file);

  [[nodiscard]] int node_count() const { return static_cast<int>(nodes.size()); }
  /// Without the ways in.
  [[nodiscard]] int link_count() const { return first_way; }
  [[nodiscard]] int capacity_count() const { return static_cast<int>(capacities.size()); }
  [[nodiscard]] int user_count() const { return static_cast<int>(users.size()); }
  [[nodiscard]] int slice_count() const { return static_cast<int>(slices.size()); }
  [[nodiscard]] bool shares_can_move() const {
    return slices.size() > 1 && slices.front().max_share > slices.front().min_share;
  }

  [[nodiscard]] bool is_computing(int capacity) const { return capacity < node_count(); }
  [[nodiscard]] bool is_bandwidth(int capacity) const {
    return capacity >= first_bandwidth && capacity < first_supply;
  }
  /// It is what a node has of some kind.
  [[nodiscard]] bool is_supply(int capacity) const { return capacity >= first_supply; }
  [[nodiscard]] int kind_count() const { return static_cast<int>(kinds.size()); }
  [[nodiscard]] int supply_of(int node, int kind) const {
    return first_supply + node * kind_count() + kind;
  }
  [[nodiscard]] int node_of_supply(int capacity) const {
    return (capacity - first_supply) / kind_count();
  }
  [[nodiscard]] int kind_of_supply(int capacity) const {
    return (capacity - first_supply) % kind_count();
  }
  /// With chains: a row that is always awake, and that nothing loads. It stands for the node of a
  /// user who computes nowhere.
  [[nodiscard]] int nowhere() const { return node_count(); }

  [[nodiscard]] bool has_chains() const { return chains != nullptr; }
  [[nodiscard]] const Chain& chain_of(const User& user) const { return chains->all[user.chain]; }
  [[nodiscard]] int type_of(const User& user) const { return chains->type_of[user.chain]; }
  [[nodiscard]] std::span<const ChainType> chain_types() const {
    return has_chains() ? chains->types : std::span<const ChainType>();
  }
  /// Of any route.
  [[nodiscard]] int most_legs() const { return has_chains() ? chains->most_legs : 1; }

  /// [node]: the rows of the nodes.
  [[nodiscard]] std::span<const Capacity> computing() const {
    return std::span(capacities).first(nodes.size());
  }
  /// What the slice may load the capacity with, if it has this global share and the others leave
  /// the pool to it.
  [[nodiscard]] double room(int slice, int capacity, double share) const {
    const Capacity& row = capacities[capacity];
    return (row.is_pooled() ? pools[row.pool].ranges[slice].most : share) * row.size;
  }
  /// The most of that in any plan.
  [[nodiscard]] double most_room(int slice, int capacity) const {
    return room(slice, capacity, slices[slice].max_share);
  }

  /// Under global sharing, only what is not divided has one.
  [[nodiscard]] bool has_pools() const { return !pools.empty(); }
  [[nodiscard]] bool shares_locally() const { return is_local; }
  [[nodiscard]] const Pool& pool_of(int capacity) const { return pools[capacities[capacity].pool]; }
  /// Takes time in the number of nodes.
  [[nodiscard]] bool has_servers() const {
    return std::ranges::any_of(computing(), &Capacity::has_servers);
  }

  /// The users who compete for the same room, once the shares are fixed: those of each slice, or
  /// under local sharing all together. Groups still compete for the supplies.
  [[nodiscard]] std::span<const Slice> groups() const {
    return shares_locally() ? std::span(&everyone, 1) : std::span(slices);
  }
  [[nodiscard]] int group_count() const { return shares_locally() ? 1 : slice_count(); }
  [[nodiscard]] int group_of(int slice) const { return shares_locally() ? 0 : slice; }

  /// One unit of its load, in the instance's units.
  [[nodiscard]] double unit_of(int capacity) const {
    if (is_supply(capacity)) {
      return kinds[kind_of_supply(capacity)].unit;
    }
    if (capacity >= first_resource && capacity < wakeable_count) {
      return resource_units[capacity - first_resource];
    }
    return is_computing(capacity) ? scale.work : scale.rate;
  }
  /// The row of a link's own bandwidth.
  [[nodiscard]] int bandwidth_of(int link) const { return first_bandwidth + link; }
  /// The wakeable rows that a unit of rate on it loads. Only if `has_link_uses`.
  [[nodiscard]] std::span<const CapacityUse> uses_of(int link) const {
    return {link_uses.data() + link_use_starts[link], link_uses.data() + link_use_starts[link + 1]};
  }
  /// The same for one row. `link` may be kNone.
  [[nodiscard]] bool is_used_by(int link, int capacity) const {
    return link != kNone && std::ranges::count(uses_of(link), capacity, &CapacityUse::capacity) > 0;
  }
  /// The row's position among the instance's resources, or kNone.
  [[nodiscard]] int given_resource(int capacity) const {
    const int position = capacity - first_resource;
    return position >= 0 && position < std::ssize(instance.data().resources) ? position : kNone;
  }
  /// For a link of the instance that has an activation.
  [[nodiscard]] int waking_row_of(int given) const {
    return first_resource +
           static_cast<int>(std::ssize(instance.data().resources) +
                            (std::ranges::lower_bound(waking_links, given) - waking_links.begin()));
  }
  /// Whether a plan counts the row as woken when it gets a load.
  [[nodiscard]] bool counts_as_woken(int capacity) const {
    return is_computing(capacity)
               ? !instance.data().nodes[capacity].always_on
               : capacity >= first_resource &&
                     capacity - first_resource <
                         std::ssize(instance.data().resources) + std::ssize(waking_links);
  }

  /// The nodes at which its routes may start, each with its way in, or without access with kNone.
  [[nodiscard]] std::span<const Arc> starts_of(const User& user) const {
    return std::span(starts).subspan(user.has_access ? user.first_start : user.node,
                                     user.start_count);
  }
  /// Null if no route of the user starts at the node.
  [[nodiscard]] const Arc* start_at(const User& user, int node) const {
    const std::span<const Arc> own = starts_of(user);
    const auto found = std::ranges::find(own, node, &Arc::head);
    return found == own.end() ? nullptr : &*found;
  }
  [[nodiscard]] bool is_way_in(int link) const { return link >= first_way; }

  /// Calls use(capacity, amount) for each load that crossing the link at this rate adds.
  template <class Use>
  void for_each_link_use(int link, double rate, Use&& use) const {
    if (link < first_way) [[likely]] {
      use(bandwidth_of(link), rate);
    }
    if (has_link_uses) [[unlikely]] {
      for (const auto& [capacity, amount] : uses_of(link)) {
        use(capacity, rate * amount);
      }
    }
  }
  /// What a unit of rate pays on the link, if a unit of each capacity costs price_of(capacity).
  template <class Price>
  [[nodiscard]] double link_price(int link, Price price_of) const {
    // Unlike 0.0, it changes no sum, so the compiler leaves the addition out.
    double price = -0.0;
    for_each_link_use(link, 1,
                      [&](int capacity, double amount) { price += amount * price_of(capacity); });
    return price;
  }
  [[nodiscard]] double link_unit_cost(int link) const {
    return link_price(link, [&](int capacity) { return capacities[capacity].unit_cost; });
  }
  /// The most rate that the link carries, if each capacity has room_of(capacity).
  template <class Left>
  [[nodiscard]] double most_rate(int link, Left room_of) const {
    double most = kInfinity;
    for_each_link_use(link, 1, [&](int capacity, double amount) {
      most = std::min(room_of(capacity) / amount, most);
    });
    return most;
  }
  /// The same for a slice that is alone on it (see room).
  [[nodiscard]] double link_room(int slice, int link, double share) const {
    return most_rate(link, [&](int capacity) { return room(slice, capacity, share); });
  }
  [[nodiscard]] double most_link_room(int slice, int link) const {
    return link_room(slice, link, slices[slice].max_share);
  }

  /// The arcs that a path can take from a node. None leaves a cloud or enters a dead end.
  [[nodiscard]] std::span<const Arc> arcs_from(int node) const { return outgoing[node]; }

  /// The same for all that any user can take, which with chains is every link. In links_into(),
  /// `head` is the node that the arc comes from.
  [[nodiscard]] std::span<const Arc> links_from(int node) const {
    return (has_chains() ? all_outgoing : outgoing)[node];
  }
  [[nodiscard]] std::span<const Arc> links_into(int node) const {
    return (has_chains() ? all_incoming : incoming)[node];
  }

  /// A hub's arcs are in order of their links' energy, so that searches can stop early.
  static constexpr int kMostArcsOffHubs = 24;
  [[nodiscard]] bool is_hub(int node) const {
    return std::ssize(outgoing[node]) > kMostArcsOffHubs;
  }

  /// For nodes that have one.
  [[nodiscard]] int link_between(int from, int to) const;

  /// The link's position in the instance.
  [[nodiscard]] int given_link(int link) const {
    const int second = link - static_cast<int>(instance.data().links.size());
    return second < 0 ? link : duplex_links[second];
  }

  /// Its nodes, each with the link that leads to it. For a user who has one.
  [[nodiscard]] std::span<const Arc> earlier_route(const User& user) const {
    return {earlier_steps.data() + earlier_starts[user.earlier],
            earlier_steps.data() + earlier_starts[user.earlier + 1]};
  }

  [[nodiscard]] int other_end(int link, int node) const { return end_sums[link] - node; }

  Instance instance;
  Scale scale;
  double least_energy_step;         ///< see model/gap.hpp
  double total_work = 0;            ///< of the users with a path
  double total_rate = 0;            ///< of the same
  double most_worth = 0;            ///< of one of them
  double fastest_node = kInfinity;  ///< the least delay of a node that can compute
  /// A node's computing is the row at the node's own position. Then come the resources, a row for
  /// each link that has an activation, and one for the energy of all ways in. The links' bandwidths
  /// follow, and last the nodes' supplies.
  std::vector<Capacity> capacities;
  int first_resource = 0;
  int first_bandwidth = 0;
  int first_supply = 0;
  /// Only so many rows from the first may have a fixed cost, and all nodes are among them. Whatever
  /// is about waking goes no further, which spares it the links of a dense network.
  int wakeable_count = 0;
  std::vector<double> most_loads;      ///< [wakeable capacity]: no plan needs more
  std::vector<double> resource_units;  ///< see unit_of; from the first resource on
  std::vector<int> waking_links;  ///< the positions in the instance of those with an activation
  bool has_link_uses = false;
  bool wakes_links = false;  ///< some row other than a node has a fixed cost
  std::vector<Pool> pools;
  bool is_local = false;
  std::vector<Kind> kinds;
  /// What servers that are always on spend. Every plan pays it, so objectives here leave it out.
  double standing_energy = 0;
  std::vector<Node> nodes;
  std::vector<Link> links;
  int first_way = 0;
  std::vector<CapacityUse> link_uses;
  std::vector<int> link_use_starts{0};  ///< [link], and the end
  std::vector<Arc> starts;              ///< each node by itself, and then the ways in
  std::vector<int> duplex_links;        ///< in order: the first of each such pair
  std::vector<User> users;
  std::vector<int> user_at;  ///< [position in the instance]: the position in `users`
  std::vector<Slice> slices;
  Slice everyone{
      1, 1, {}};  ///< under local sharing: all slices as one, their users slice after slice
  std::vector<std::vector<std::vector<int>>> prescribed;  ///< lists of paths, as nodes
  std::vector<int> end_sums;       ///< [link]: of the positions of its two nodes
  std::vector<int> hops_to_cloud;  ///< kNone where no cloud is reached
  ArcLists outgoing;
  ArcLists incoming;
  ArcLists all_outgoing;  ///< empty without chains
  ArcLists all_incoming;
  std::shared_ptr<const Chains> chains;  ///< null if no user of the instance has one

  double move_cost = 0;  ///< what a user with an earlier route pays on any other
  std::vector<Arc> earlier_steps;
  std::vector<int> earlier_starts{0};
};

/// Brings the slices' lists and all sums over users up to date.
void count_users(Problem& problem);

}  // namespace jsrin
