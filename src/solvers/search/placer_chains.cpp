// How the placer prices a chain.
#include <algorithm>

#include "solvers/search/placer.hpp"
#include "support/random.hpp"

namespace jsrin {
namespace {

/// Where stages cost nothing, noise of this size lets them try other nodes.
constexpr double kTieBreak = 1e-6;

}  // namespace

struct Placer::LeftoverForChain {
  const Placer& placer;
  const Problem& problem;
  const Guide& guide;
  const AwakeSet& awake;
  const Room& left;
  const Problem::User& user;
  const Bias& bias;
  const Region& region;

  const Chain& chain = problem.chain_of(user);
  const SlicePrices& duals = guide.advice().prices.slices[user.slice];
  const Guide::ChainCosts& ahead = guide.chain_costs(problem.type_of(user));
  /// While nodes are being filled, their duals stand for their activation.
  double node_dual_weight = guide.waking_price() == WakingPrice::full ? bias.dual_weight : 0;

  [[nodiscard]] double noise_on(int key) const {
    return bias.noise == 0 ? 1 : 1 + bias.noise * unit_interval(scramble(bias.salt + key));
  }

  [[nodiscard]] double room(int capacity) const {
    if (capacity != bias.closed) {
      return left.left(capacity);
    }
    return std::min(left.left(capacity),
                    problem.capacities[capacity].size_of(bias.servers_left) - awake.load(capacity));
  }

  [[nodiscard]] double work_price(int node) const {
    return problem.capacities[node].unit_cost + node_dual_weight * duals.duals[node];
  }

  [[nodiscard]] double stage_price(int node, int stage) const {
    const double cost = stage_cost(problem, chain, node, stage, [&](int capacity) {
      return capacity == node ? work_price(node) : bias.dual_weight * duals.on(capacity);
    });
    return cost > 0 ? noise_on(node) * cost
                    : kTieBreak * (noise_on(node + stage * problem.node_count()) - 1);
  }

  [[nodiscard]] double waking_price(int node, double earlier_work, double work) const {
    const double activation =
        awake.cost_of_adding_more(node, earlier_work, work, placer.waived(node));
    return guide.pays_in_full(duals.duals[node]) ? activation
                                                 : std::min(activation, work * duals.duals[node]);
  }

  /// Noise on a long leg would only make the search stray.
  [[nodiscard]] double crossing_price(Problem::Arc arc, int leg) const {
    if (!region.holds(arc.head)) {
      return kInfinity;
    }
    return (leg < chain.length() ? noise_on(~arc.link) : 1) * chain.rate(leg) *
           (problem.link_unit_cost(arc.link) + bias.dual_weight * duals.on_link(problem, arc.link));
  }

  [[nodiscard]] double crossing_fee(int previous, int link) const {
    return problem.wakes_links ? placer.crossing_fee(awake, guide, user, bias, previous, link) : 0;
  }

  [[nodiscard]] double by_guide(int node, int leg) const {
    return user.work * ahead.from(node, leg, bias.dual_weight);
  }

  [[nodiscard]] double if_all_runs_at(int node, int leg) const {
    return chain.work_from(leg) * work_price(node) + by_guide(node, chain.length());
  }

  /// Only a guess, since nodes wake and sleep after the guide is made.
  [[nodiscard]] double onward_price(int node, int leg) const {
    double price = by_guide(node, leg);
    if (leg == chain.length()) {
      return price;
    }
    if (guide.misses(node) && (awake.contains(node) || placer.waived(node) > 0)) {
      price = std::min(price, if_all_runs_at(node, leg));
    }
    if (const Beacon& beacon = placer.beacon_;
        beacon.node() != kNone && beacon.energy_from(node) < kInfinity) {
      price = std::min(
          price, chain.rate(leg) * beacon.energy_from(node) + if_all_runs_at(beacon.node(), leg));
    }
    return price;
  }
};

double Placer::guess_chain_cost(const Ledger& ledger, const Guide& guide,
                                const Problem::User& user) const {
  const Bias plain;
  const Region whole;
  const LeftoverForChain market{*this, *problem_, guide, ledger.awake(), ledger.room(user.slice),
                                user,  plain,     whole};
  double least = kInfinity;
  for (const Problem::Arc& start : problem_->starts_of(user)) {
    least = std::min(least, market.onward_price(start.head, 0));
  }
  return least;
}

std::span<const Hop> Placer::find_for_chain(const Ledger& ledger, const Guide& guide,
                                            const Problem::User& user, const Bias& bias,
                                            const Region& region) {
  const LeftoverForChain market{*this, *problem_, guide, ledger.awake(), ledger.room(user.slice),
                                user,  bias,      region};
  if (market.chain.to() != kNone && !region.holds(market.chain.to())) {
    return {};
  }
  const Cheapest cheapest = chain_finder_.find(user, market, ceiling_for(user, bias),
                                               {.labels = bias.walks, .must_fit = true});
  return cheapest.found ? chain_finder_.route() : std::span<const Hop>();
}

}  // namespace jsrin
