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

  [[nodiscard]] double noisy(double price, int key) const {
    return price * (1 + bias.noise * unit_interval(scramble(bias.salt + key)));
  }

  /// Room is 0 and the price kInfinity for a node that takes no work.
  [[nodiscard]] Quote plain_quote(int node, double& waking) const {
    const double left = room.left(node);
    if (node == bias.closed || left <= kSpeck * user.work) {
      return {kInfinity, 0};
    }
    const double dual = duals.duals[node];
    if (const double activation = awake.waking_cost(node);
        activation > 0 && !placer.is_waived(node)) {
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

  [[nodiscard]] static WalkUse use_of(std::span<const Hop> /*walk*/) { return WalkUse::may_end; }

  /// A quote spreads an activation over all the work that the node could take, and less may go
  /// there.
  [[nodiscard]] double end_price(std::span<const Hop> walk) const {
    double unpaid = 0;
    for (const Hop& hop : walk) {
      if (hop.work > 0 && hop.work < user.work && pays_in_full(hop.node)) {
        unpaid +=
            awake.waking_cost(hop.node) * (1 - hop.work / std::min(room.left(hop.node), user.work));
      }
    }
    return std::max(0.0, unpaid);
  }

  [[nodiscard]] bool pays_in_full(int node) const {
    return !placer.is_waived(node) && guide.pays_in_full(duals.duals[node]);
  }
};

Placer::Placer(const Problem& problem, Watch watch)
    : problem_(&problem),
      finder_(problem, std::move(watch)),
      beacon_(problem),
      waived_(problem.nodes.size()) {}

double Placer::effort() const {
  return kEffortPerWalk * static_cast<double>(finder_.walks()) +
         kEffortPerArc * static_cast<double>(finder_.arcs() + 2 * beacon_.steps());
}

std::span<const Hop> Placer::find(const Ledger& ledger, const Guide& guide, int user,
                                  const Bias& bias, const Region& region) {
  const Problem::User& wanted = problem_->users[user];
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
  // Duals and noise choose among routes; they should not turn a user away.
  const double ceiling = wanted.worth * (1 + bias.dual_weight) * (1 + bias.noise);
  if (!finder_.find(wanted, market, ceiling, {bias.walks, kWalksPerNode}).found) {
    return {};
  }
  return finder_.route();
}

}  // namespace jsrin
