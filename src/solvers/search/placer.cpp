#include "solvers/search/placer.hpp"

#include <utility>

#include "support/random.hpp"

namespace jsrin {
namespace {

/// Past its shortlist, a hub shows this many arcs, its cheapest or from a random one on.
constexpr std::size_t kArcsInView = 128;
/// A second walk through a node may bring more room with it. A third seldom does.
constexpr int kWalksPerNode = 2;
constexpr double kEffortPerWalk = 200;
constexpr double kEffortPerChainLabel = 100;
constexpr double kEffortPerArc = 25;

}  // namespace

struct Placer::LeftoverMarket {
  const Placer& placer;
  const Problem& problem;
  const Guide& guide;
  const AwakeSet& awake;
  const Room& room;
  const Problem::User& user;
  const Bias& bias;
  const Region& region;
  const SlicePrices& duals;
  std::span<const Guide::Beyond> beyond;
  double at_beacon = kInfinity;
  /// A node with a server that is not full offers only what is left on that.
  bool tops_up = false;

  [[nodiscard]] double noisy(double price, int key) const {
    return price * (1 + bias.noise * unit_interval(scramble(bias.salt + key)));
  }

  [[nodiscard]] double spare_on(int node, int servers) const {
    return problem.capacities[node].size_of(servers) - awake.load(node);
  }

  /// On the servers that cost nothing more.
  [[nodiscard]] double spare_on(int node) const {
    return spare_on(node, std::max(awake.servers(node), placer.waived(node)));
  }

  [[nodiscard]] double room_on(int node) const {
    const double left = room.left(node);
    if (node == bias.closed) {
      return std::min(left, spare_on(node, bias.servers_left));
    }
    return tops_up && spare_on(node) > kSpeck * user.work ? std::min(left, spare_on(node)) : left;
  }

  [[nodiscard]] double unpaid(int node, double work) const {
    return awake.cost_of_adding(node, work, placer.waived(node));
  }

  [[nodiscard]] bool starts_server_beside_spare_room(const Hop& hop) const {
    return hop.work > 0 && problem.capacities[hop.node].has_servers() &&
           unpaid(hop.node, hop.work) > 0 && spare_on(hop.node) > kSpeck * user.work;
  }

  /// Room is 0 and the price kInfinity for a node that takes no work.
  [[nodiscard]] Quote plain_quote(int node, double& waking) const {
    const double left = room_on(node);
    if (left <= kSpeck * user.work) {
      return {kInfinity, 0};
    }
    const double dual = duals.duals[node];
    if (const double activation = unpaid(node, std::min(left, user.work)); activation > 0) {
      waking = activation / std::min(left, user.work);
    }
    if (guide.waking_price() == WakingPrice::amortised) {
      waking = dual > 0 ? std::min(waking, dual) : waking;
      return {problem.capacities[node].unit_cost, left};
    }
    return {problem.capacities[node].unit_cost + bias.dual_weight * dual, left};
  }

  [[nodiscard]] Quote quote(int node) const {
    double waking = 0;
    const Quote plain = plain_quote(node, waking);
    return {noisy(plain.price, node) + waking, plain.room};
  }

  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    if (!bias.past_shortlists) {
      return guide.shortlists().arcs_from(node);
    }
    const std::span<const Problem::Arc> arcs = problem.arcs_from(node);
    if (arcs.size() <= kArcsInView) {
      return arcs;
    }
    const std::size_t starts = arcs.size() - kArcsInView + 1;
    const std::size_t start = bias.salt % (starts + kArcsInView);
    return arcs.subspan(start < starts ? start : 0, kArcsInView);
  }

  [[nodiscard]] double arc_price(Problem::Arc arc) const {
    if (!region.holds(arc.head) || !room.carries(arc.link, user.rate)) {
      return kInfinity;
    }
    return noisy(
        problem.link_unit_cost(arc.link) + bias.dual_weight * duals.on_link(problem, arc.link),
        ~arc.link);
  }

  /// Only a guess for what lies past the node, since nodes wake and sleep after the guide is made.
  [[nodiscard]] double onward_price(int node) const {
    double waking = 0;
    double price = plain_quote(node, waking).price;
    price += waking;
    if (const auto [plain, with_duals] = beyond[node]; plain < kInfinity) {
      price = std::min(price, plain + bias.dual_weight * (with_duals - plain));
    }
    if (at_beacon < kInfinity) {
      price = std::min(price, at_beacon + user.rate / user.work * placer.beacon_.energy_from(node));
    }
    return price;
  }

  [[nodiscard]] double crossing_fee(int previous, int link) const {
    return problem.wakes_links ? placer.crossing_fee(awake, guide, user, bias, previous, link) : 0;
  }

  /// Two links may have room for the user on a resource, and not both together.
  [[nodiscard]] WalkUse use_of(std::span<const Hop> walk) const {
    return placer.has_limited_resources_ && walk.size() > 1 && !room.holds(user, walk)
               ? WalkUse::barred
               : WalkUse::may_end;
  }

  /// A quote spreads an activation over all the work that the node could take, and less may go
  /// there.
  [[nodiscard]] double end_price(std::span<const Hop> walk) const {
    double missed = 0;
    for (const Hop& hop : walk) {
      if (hop.work > 0 && hop.work < user.work && guide.pays_in_full(duals.duals[hop.node])) {
        const double most = std::min(room_on(hop.node), user.work);
        missed += unpaid(hop.node, hop.work) - unpaid(hop.node, most) * (hop.work / most);
      }
    }
    return std::max(0.0, missed);
  }
};

Placer::Placer(const Problem& problem, Watch watch)
    : problem_(&problem),
      finder_(problem, watch),
      chain_finder_(problem, std::move(watch)),
      beacon_(problem),
      has_limited_resources_(std::ranges::any_of(
          problem.instance.data().resources,
          [](const Resource& resource) { return resource.capacity.has_value(); })),
      waivers_(problem.wakeable_count) {}

[[gnu::noinline]] double Placer::crossing_fee(const AwakeSet& awake, const Guide& guide,
                                              const Problem::User& user, const Bias& bias,
                                              int previous, int link) const {
  const SlicePrices& duals = guide.advice().prices.slices[user.slice];
  return awake.cost_of_crossing(previous, link, [&](CapacityUse use) {
    if (use.capacity == bias.closed) {
      return kInfinity;
    }
    // While rows are being filled, their duals stand for their activation.
    const bool is_paid = waived(use.capacity) > 0 || !guide.pays_in_full(duals.duals[use.capacity]);
    return is_paid ? 0
                   : awake.waking_cost(use.capacity) *
                         (1 + bias.noise * unit_interval(scramble(bias.salt + use.capacity)));
  });
}

double Placer::effort() const {
  return kEffortPerWalk * static_cast<double>(finder_.walks()) +
         kEffortPerChainLabel * static_cast<double>(chain_finder_.labels()) +
         kEffortPerArc *
             static_cast<double>(finder_.arcs() + chain_finder_.arcs() + 2 * beacon_.steps());
}

std::span<const Hop> Placer::find(const Ledger& ledger, const Guide& guide, int user,
                                  const Bias& bias, const Region& region) {
  const Problem::User& wanted = problem_->users[user];
  if (wanted.has_chain()) {
    return find_for_chain(ledger, guide, wanted, bias, region);
  }
  LeftoverMarket market{*this,
                        *problem_,
                        guide,
                        ledger.awake(),
                        ledger.room(wanted.slice),
                        wanted,
                        bias,
                        region,
                        guide.advice().prices.slices[wanted.slice],
                        guide.beyond(wanted.slice)};
  if (beacon_.node() != kNone) {
    double waking = 0;
    market.at_beacon = market.plain_quote(beacon_.node(), waking).price;
  }
  const RouteFinder::Limits limits{bias.walks, kWalksPerNode};
  const Cheapest first = finder_.find(wanted, market, ceiling_for(wanted, bias), limits);
  if (!first.found) {
    return {};
  }
  if (std::ranges::none_of(finder_.route(), [&](const Hop& hop) {
        return market.starts_server_beside_spare_room(hop);
      })) {
    return finder_.route();
  }
  // A quote has one price, so dividing the work at a server's brim takes a search of its own.
  first_found_ = finder_.route();
  market.tops_up = true;
  return finder_.find(wanted, market, first.cost, limits).found ? finder_.route() : first_found_;
}

}  // namespace jsrin
