#include "solvers/admission/shortages.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "indexed/derived.hpp"
#include "ledger/ledger.hpp"
#include "ledger/quota_blame.hpp"
#include "routing/chain_finder.hpp"
#include "solvers/admission/full_admission.hpp"
#include "solvers/bound/auction.hpp"

namespace jsrin {
namespace {

using Kind = Shortage::Kind;

/// A step of a route costs this part of one that lacks room, so that near obstacles are blamed.
constexpr double kStepCost = 0.01;
constexpr int kWalksPerObstacle = 5000;
constexpr int kWaysPerUser = 4;
constexpr int kMostUsersAsked = 50;
/// What has less than this part of the greatest weight is noise.
constexpr double kLeastWeightPart = 0.02;
/// A share this near its minimum is held there.
constexpr double kNearMinimum = 1.02;
/// A quota binds if its slice's dual is this many times that of the pool, or that many times less.
constexpr double kTellingDualRatio = 2;

/// The network without limits, in which what lacks room for the user costs 1.
struct ObstacleMarket {
  const Problem& problem;
  const Room& room;
  const Problem::User& user;
  std::vector<int> barred_nodes;  ///< they do not compute
  std::vector<int> barred_links;

  [[nodiscard]] bool lacks_room(int node) const { return !within(user.work, room.left(node)); }
  [[nodiscard]] Quote quote(int node) const {
    const bool computes =
        problem.capacities[node].size > 0 && std::ranges::count(barred_nodes, node) == 0;
    return {lacks_room(node) ? 1 / user.work : 0, computes ? user.work : 0};
  }
  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return problem.arcs_from(node);
  }
  [[nodiscard]] double arc_price(Problem::Arc arc) const {
    if (problem.most_rate(arc.link,
                          [&](int capacity) { return problem.capacities[capacity].size; }) == 0 ||
        std::ranges::count(barred_links, arc.link) > 0) {
      return kInfinity;
    }
    return (room.carries(arc.link, user.rate) ? kStepCost : 1) / user.rate;
  }
  [[nodiscard]] static double onward_price(int /*node*/) { return 0; }
  [[nodiscard]] static WalkUse use_of(std::span<const Hop> /*walk*/) { return WalkUse::may_end; }
  [[nodiscard]] static double end_price(std::span<const Hop> /*walk*/) { return 0; }
};

/// The same for a chain.
struct ChainObstacleMarket {
  const Problem& problem;
  const Room& left;
  const Chain& chain;
  std::vector<int> barred;  ///< capacities

  [[nodiscard]] double room(int capacity) const {
    return problem.capacities[capacity].size > 0 && std::ranges::count(barred, capacity) == 0
               ? kInfinity
               : 0;
  }
  [[nodiscard]] double stage_price(int node, int stage) const {
    return stage_fits(problem, chain, node, stage,
                      [&](int capacity) { return left.left(capacity); })
               ? kStepCost
               : 1;
  }
  [[nodiscard]] double crossing_price(Problem::Arc arc, int leg) const {
    return left.carries(arc.link, chain.rate(leg)) ? kStepCost : 1;
  }
  [[nodiscard]] static double onward_price(int /*node*/, int /*leg*/) { return 0; }
};

class Blame {
 public:
  explicit Blame(const Problem& problem)
      : problem_(problem), shortage_weights_(problem.slices.size()) {}

  /// A price times a capacity is about the work that would fit if that capacity were doubled.
  void add_prices(const Prices& prices) {
    if (problem_.shares_locally()) {
      for (int capacity = 0; capacity < problem_.capacity_count(); ++capacity) {
        add_pool_prices(prices, capacity);
      }
      return;
    }
    for (int slice = 0; slice < problem_.slice_count(); ++slice) {
      const SlicePrices& duals = prices.slices[slice];
      const double share = prices.shares[slice];
      for (int capacity = 0; capacity < duals.listed(); ++capacity) {
        add(slice, capacity, duals.on(capacity) * problem_.room(slice, capacity, share));
      }
    }
  }

  void add_obstacles(Solution solution, Watch watch) {
    const Ledger ledger(problem_, solution);
    RouteFinder finder(problem_, watch);
    const std::optional<Problem> open =
        problem_.has_chains() ? std::optional(without_limits(problem_, 0)) : std::nullopt;
    ChainFinder chain_finder(open ? *open : problem_, std::move(watch));
    int asked = 0;
    for (int listed = 0; listed < problem_.user_count() && asked < kMostUsersAsked; ++listed) {
      const Problem::User& user = problem_.users[problem_.user_at[listed]];
      if (!solution.routes[problem_.user_at[listed]].empty()) {
        continue;
      }
      ++asked;
      if (user.has_chain()) {
        blame_walks_of(listed, ledger, chain_finder);
      } else {
        blame_ways_of(listed, ledger, {problem_, ledger.room(user.slice), user}, finder);
      }
    }
  }

  /// Where a slice is short of room, the minimums of those that are not keep it so.
  [[nodiscard]] std::vector<Shortage> list(const std::vector<double>& shares) const {
    std::vector<Shortage> all;
    for (const auto& [what, weight] : weights_) {
      const auto [kind, position, capacity] = what;
      all.push_back(
          {kind, position, weight, capacity == kNone ? "" : place_name(problem_, capacity)});
    }
    std::ranges::stable_sort(all, std::greater{}, &Shortage::weight);
    const double least = all.empty() ? 0 : kLeastWeightPart * all.front().weight;
    std::erase_if(all, [&](const Shortage& shortage) { return shortage.weight <= least; });
    const double most_short = std::ranges::max(shortage_weights_);
    for (int slice = 0; slice < problem_.slice_count() && !problem_.shares_locally(); ++slice) {
      const double minimum = problem_.slices[slice].min_share;
      if (shortage_weights_[slice] < minimum * most_short &&
          shares[slice] <= kNearMinimum * minimum) {
        all.push_back({Kind::min_share, slice, 0});
      }
    }
    return all;
  }

 private:
  /// Any one of a few routes would do, so each is blamed: the more, the nearer it is to fitting.
  void blame_ways_of(int listed, const Ledger& ledger, ObstacleMarket market, RouteFinder& finder) {
    const Problem::User& user = market.user;
    for (int way = 0; way < kWaysPerUser; ++way) {
      if (!finder.find(user, market, kInfinity, {kWalksPerObstacle}).found) {
        weights_[{Kind::delay, listed, kNone}] +=
            way == 0 && user.max_delay < kInfinity ? user.work : 0;
        return;
      }
      if (const int capacity = market.room.first_shortage(user, finder.route());
          problem_.given_resource(capacity) != kNone) {
        add(user.slice, capacity, user.work / kWaysPerUser);
      }
      const std::size_t known = market.barred_links.size();
      for (const Hop& hop : finder.route()) {
        if (hop.link != kNone && !market.room.carries(hop.link, user.rate)) {
          problem_.for_each_link_use(hop.link, user.rate, [&](int capacity, double amount) {
            blame_if_short(ledger, user, {capacity, amount});
          });
          market.barred_links.push_back(hop.link);
        }
      }
      for (const Hop& hop : finder.route()) {
        if (hop.work > 0 && market.lacks_room(hop.node) && known == market.barred_links.size()) {
          const double room = problem_.room(user.slice, hop.node, market.room.share());
          add(user.slice, hop.node, std::min(user.work, room));
          add_quota_if_lifting_helps(ledger, user, hop.node, user.work);
          market.barred_nodes.push_back(hop.node);
        }
      }
    }
  }

  /// Returns whether it is.
  bool blame_if_short(const Ledger& ledger, const Problem::User& user, CapacityUse use) {
    const Room& room = ledger.room(user.slice);
    if (within(use.amount, room.left(use.capacity))) {
      return false;
    }
    add(user.slice, use.capacity,
        user.work *
            std::min(1.0, problem_.room(user.slice, use.capacity, room.share()) / use.amount));
    add_quota_if_lifting_helps(ledger, user, use.capacity, use.amount);
    return true;
  }

  /// As blame_ways_of(), for a chain.
  void blame_walks_of(int listed, const Ledger& ledger, ChainFinder& finder) {
    const Problem::User& user = problem_.users[problem_.user_at[listed]];
    ChainObstacleMarket market{problem_, ledger.room(user.slice), problem_.chain_of(user)};
    for (int way = 0; way < kWaysPerUser; ++way) {
      if (!finder
               .find(user, market, kInfinity,
                     {.labels = kWalksPerObstacle, .must_fit = true, .energy_weight = 0})
               .found) {
        weights_[{Kind::delay, listed, kNone}] +=
            way == 0 && user.max_delay < kInfinity ? user.work : 0;
        return;
      }
      for (const auto& [capacity, amount] : total_uses(problem_, user, finder.route())) {
        if (blame_if_short(ledger, user, {capacity, amount})) {
          market.barred.push_back(capacity);
        }
      }
    }
  }

  void add_pool_prices(const Prices& prices, int capacity) {
    std::vector<SliceBid> bids;
    bids.reserve(problem_.slices.size());
    for (int slice = 0; slice < problem_.slice_count(); ++slice) {
      bids.push_back({slice, prices.slices[slice].on(capacity), kInfinity});
    }
    const Pool& pool = problem_.pool_of(capacity);
    const double size = problem_.capacities[capacity].size;
    const PoolSale sale = sell_pool(pool, bids);
    add(bids.front().slice, capacity, sale.income * size);
    // Without a pool, the highest bidder would take what a minimum gave up.
    const double pool_price = pool.part > 0 ? sale.pool_price : bids.front().price;
    for (const auto& [slice, dual, amount] : bids) {
      const auto [least, most] = pool.ranges[slice];
      if (pool.caps(slice) && dual > kTellingDualRatio * pool_price) {
        add({true, slice, capacity},
            (dual - pool_price) * std::min(most, least + pool.part - most) * size);
      } else if (kTellingDualRatio * dual < pool_price) {
        add({false, slice, capacity}, (pool_price - dual) * least * size);
      }
    }
  }

  void add_quota_if_lifting_helps(const Ledger& ledger, const Problem::User& user, int capacity,
                                  double amount) {
    double idle = problem_.capacities[capacity].size;
    for (int slice = 0; slice < problem_.slice_count(); ++slice) {
      idle -= ledger.room(slice).load(capacity);
    }
    if (const auto quota = binding_quota(ledger, user.slice, capacity);
        quota && within(amount, idle)) {
      add(*quota, user.work);
    }
  }

  void add(const BindingQuota& quota, double weight) {
    weights_[{quota.is_maximum ? Kind::max_share : Kind::min_share, quota.slice, quota.capacity}] +=
        weight;
  }

  void add(int slice, int capacity, double weight) {
    if (weight > 0 && problem_.is_supply(capacity)) {
      weights_[{Kind::node, problem_.node_of_supply(capacity), kNone}] += weight;
    } else if (const int resource = problem_.given_resource(capacity);
               weight > 0 && resource != kNone) {
      weights_[{Kind::resource, resource, kNone}] += weight;
      shortage_weights_[slice] += weight;
    } else if (weight > 0) {
      weights_[problem_.is_computing(capacity)
                   ? std::tuple(Kind::node, capacity, kNone)
                   : std::tuple(Kind::link,
                                problem_.given_link(capacity - problem_.first_bandwidth), kNone)] +=
          weight;
      shortage_weights_[slice] += weight;
    }
  }

  const Problem& problem_;
  /// By kind, position, and for a quota its capacity.
  std::map<std::tuple<Kind, int, int>, double> weights_;
  std::vector<double> shortage_weights_;  ///< [slice]
};

}  // namespace

std::vector<Shortage> find_shortages(Run& run) {
  Blame blame(run.problem());
  KeptLp flow;
  if (refute_by_prices(run, flow, Refuting::to_the_end) && flow.lp) {
    blame.add_prices(flow.lp->prices);
    // A user who fits nowhere even alone is refuted without any price.
    if (std::vector<Shortage> priced = blame.list(flow.lp->prices.shares); !priced.empty()) {
      return priced;
    }
  }
  KeptLp packing;
  seek_full_admission(run, run.best(), 1, packing);
  blame.add_obstacles(run.best(), run.watch());
  return blame.list(run.best().shares);
}

}  // namespace jsrin
