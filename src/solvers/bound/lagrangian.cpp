#include "solvers/bound/lagrangian.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "solvers/bound/auction.hpp"

namespace jsrin {
namespace {

/// Their incomes are held together.
constexpr int kIncomesAtOnce = 8;

/// What the capacities collect from one slice.
struct Income {
  std::vector<double> rises;          ///< [wakeable capacity]: of its duals
  std::vector<double> per_share;      ///< likewise
  std::vector<double> linking_duals;  ///< likewise
  double others_per_share = 0;
};

class Evaluation {
 public:
  Evaluation(WakingLp& lp, const Workers& workers, const CutsetIndex& cutsets, Bidding& bidding)
      : lp_(lp),
        problem_(*lp.problem),
        cohorts_(*lp.cohorts),
        workers_(workers),
        cutsets_(cutsets),
        bidding_(bidding),
        bids_(bidding.bids),
        service_(bidding.service),
        priced_(bidding.slices),
        server_credits_(problem_.wakeable_count),
        incomes_(problem_.slices.size()),
        sure_income_(problem_.wakeable_count) {}

  LagrangianBound run() && {
    credit_servers();
    for (const int slice : priced_) {
      incomes_[slice].rises.resize(problem_.wakeable_count);
    }
    if (problem_.has_pools() || !lp_.further.empty()) {
      hold_auctions();
      sell_pools();
    }
    collect_side_duals();
    for (std::size_t first = 0; first < priced_.size(); first += kIncomesAtOnce) {
      collect(std::span(priced_).subspan(
          first, std::min<std::size_t>(kIncomesAtOnce, priced_.size() - first)));
    }
    return add_up();
  }

 private:
  void credit_servers() {
    for (const CutsetRow& row : lp_.cutsets) {
      for (const Cutset::Site& site : row.cutset->sites) {
        server_credits_[site.node] += row.dual * site.per_server;
      }
    }
  }

  void collect(std::span<const int> slices) {
    workers_.run(static_cast<int>(slices.size()),
                 [&](int index, int) { collect(slices[index], bidding_.of(slices[index])); });
    for (const int slice : slices) {
      Income& income = incomes_[slice];
      for (int capacity = 0; capacity < problem_.wakeable_count; ++capacity) {
        sure_income_[capacity] += income.linking_duals[capacity] +
                                  income.per_share[capacity] * problem_.slices[slice].min_share;
      }
      income.linking_duals = std::vector<double>();
      income.rises = std::vector<double>();
    }
  }

  void collect_side_duals() {
    for (int cohort = 0; cohort < cohorts_.size() && !lp_.columns.sides.empty(); ++cohort) {
      for (const SideLink& side : lp_.columns.sides_of(cohort)) {
        sure_income_[side.place.capacity] += cohorts_[cohort].work * side.dual;
      }
    }
  }

  struct Bid {
    double margin;
    double work;
  };

  /// The margin of the first work that no longer fits: a fractional knapsack's price.
  static double critical_margin(std::span<Bid> bids, double room) {
    double work = 0;
    for (const Bid& bid : bids) {
      work += bid.work;
    }
    if (work <= room) {
      return 0;
    }
    std::ranges::sort(bids, std::greater{}, &Bid::margin);
    for (const Bid& bid : bids) {
      room -= bid.work;
      if (room < 0) {
        return bid.margin;
      }
    }
    return 0;
  }

  /// Calls visit(cohort, site).
  template <class Visit>
  static void for_each_site(std::span<Bids> all, Visit visit) {
    for (Bids& bids : all) {
      for (int cohort = bids.first_cohort; cohort < bids.end_cohort; ++cohort) {
        for (Findings::Site& site : bids.findings.of(cohort - bids.first_cohort)) {
          visit(cohort, site);
        }
      }
    }
  }

  /// Calls visit(cohort, node, bid) for what each cohort would pay more for its work on a node.
  template <class Visit>
  void for_each_bid(std::span<Bids> all, Visit visit) const {
    for_each_site(all, [&](int cohort, const Findings::Site& site) {
      if (const double part = cohorts_[cohort].part_on_site(); part > 0) {
        visit(cohort, site.node,
              Bid{(service_[cohort] - site.cost) / part, cohorts_[cohort].work * part});
      }
    });
  }

  /// Whether the slices compete for it, whatever their shares.
  [[nodiscard]] bool is_contested(int node) const {
    return problem_.capacities[node].is_pooled() || problem_.capacities[node].has_servers();
  }

  /// With the duals of the cutsets, and of the limits on the count.
  [[nodiscard]] double server_cost(int capacity, double cost) const {
    return (cost > 0 ? cost + lp_.count.most_dual - lp_.count.fewest_dual : 0) -
           server_credits_[capacity];
  }

  /// Sets all slices' rises on the nodes that they compete for.
  void hold_auctions() {
    std::vector<int> starts(problem_.nodes.size() + 1);
    for_each_bid(bids_, [&](int /*cohort*/, int node, Bid /*bid*/) { ++starts[node]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<SliceBid> bids(starts.back());
    for_each_bid(bids_, [&](int cohort, int node, Bid bid) {
      const int slice = cohorts_[cohort].slice;
      bids[--starts[node]] = {slice, lp_.prices.slices[slice].duals[node] + bid.margin, bid.work};
    });
    total_duals_.resize(problem_.wakeable_count);
    const int parts = workers_.count();
    workers_.run(parts, [&](int part, int) {
      Auction auction;
      std::vector<SliceBid> own;
      for (int node = problem_.node_count() * part / parts;
           node < problem_.node_count() * (part + 1) / parts; ++node) {
        if (is_contested(node) && lp_.waking[node] != Waking::asleep) {
          own.assign(bids.begin() + starts[node], bids.begin() + starts[node + 1]);
          hold_auction(node, auction, own);
        }
      }
    });
  }

  void hold_auction(int node, Auction& auction, std::vector<SliceBid>& bids) {
    const Capacity& row = problem_.capacities[node];
    // Work that has not bid is worth less than its slice's dual.
    for (const int slice : priced_) {
      bids.push_back({slice, lp_.prices.slices[slice].duals[node], kInfinity});
    }
    Auction::Lot lot{row.is_pooled() ? &problem_.pool_of(node) : nullptr, lp_.prices.shares,
                     lp_.fill * row.size};
    const FurtherServers further = lp_.further_at(node);
    const double server_size = lp_.fill * row.server_limit();
    if (row.has_servers()) {
      lot.sure_room = (1 + further.fewest) * server_size;
      lot.most_room = (1 + further.most) * server_size;
      lot.server_price = server_cost(node, row.server_cost) / server_size;
    }
    auction.hold(lot, bids);
    const double total_dual = total_duals_[node] = auction.total_dual();
    bids.clear();
    for (const int slice : priced_) {
      const double dual = lp_.prices.slices[slice].duals[node];
      const double rise = incomes_[slice].rises[node] =
          std::max(0.0, auction.dual_of(slice) - dual);
      bids.push_back({slice, std::max(dual + rise - total_dual, 0.0), kInfinity});
    }
    if (row.is_pooled()) {
      sure_income_[node] += lot.size * sell_pool(*lot.pool, bids).income;
    }
    if (row.has_servers()) {
      const double profit = total_dual * server_size - server_cost(node, row.server_cost);
      sure_income_[node] +=
          total_dual * server_size + profit * (profit > 0 ? further.most : further.fewest);
      lp_.further[node].dual = lp_.awake[node] <= kBarelyAwake ? total_dual : further.dual;
    }
  }

  /// Of all but the nodes. A supply earns only while its node is awake.
  void sell_pools() {
    std::vector<SliceBid> bids;
    std::vector<int> payers;
    std::ranges::copy_if(priced_, std::back_inserter(payers), [&](int slice) {
      return lp_.prices.slices[slice].listed() > problem_.first_resource;
    });
    for (int capacity = problem_.first_resource;
         capacity < problem_.capacity_count() && !payers.empty(); ++capacity) {
      bids.clear();
      for (const int slice : payers) {
        if (const double dual = lp_.prices.slices[slice].on(capacity); dual != 0) {
          bids.push_back({slice, dual, kInfinity});
        }
      }
      if (const Capacity& row = problem_.capacities[capacity]; row.is_pooled() && !bids.empty()) {
        const double income = row.size * sell_pool(problem_.pool_of(capacity), bids).income;
        if (capacity < problem_.wakeable_count) {
          sure_income_[capacity] += lp_.fill * income;
        } else {
          (problem_.is_supply(capacity) ? sure_income_[problem_.node_of_supply(capacity)]
                                        : link_income_) += income;
        }
      }
    }
  }

  /// On the other nodes, the slice's dual rises if more work would come than it has room for.
  void raise_duals(int slice, std::span<Bids> all, std::vector<double>& rises) const {
    if (problem_.shares_locally()) {
      return;
    }
    std::vector<int> starts(problem_.nodes.size() + 1);
    for_each_bid(all, [&](int /*cohort*/, int node, Bid /*bid*/) { ++starts[node]; });
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<Bid> bids(starts.back());
    for_each_bid(all, [&](int /*cohort*/, int node, Bid bid) { bids[--starts[node]] = bid; });
    const Problem::Slice& limits = problem_.slices[slice];
    std::vector<double> shares(problem_.wakeable_count, lp_.prices.shares[slice]);
    for (const LocalShare& local_share : local_shares_of(lp_, slice)) {
      // Where the LP has weighed the slices against each other, only a rise that helps at any
      // shares is safe.
      if (const double awake = lp_.awake[local_share.capacity];
          lp_.waking[local_share.capacity] == Waking::undecided) {
        const double part = awake > kBarelyAwake ? std::min(1.0, local_share.part / awake) : 1;
        shares[local_share.capacity] = std::max(
            shares[local_share.capacity], std::lerp(limits.min_share, limits.max_share, part));
      }
    }

    for (int node = 0; node < problem_.node_count(); ++node) {
      const Capacity& capacity = problem_.capacities[node];
      if (capacity.size < kUnlimited * limits.work && !is_contested(node)) {
        rises[node] =
            critical_margin(std::span(bids).subspan(starts[node], starts[node + 1] - starts[node]),
                            lp_.fill * (shares[node] * capacity.size));
      }
    }
  }

  void collect(int slice, std::span<Bids> all) {
    SlicePrices& prices = lp_.prices.slices[slice];
    Income& income = incomes_[slice];
    std::vector<double>& rises = income.rises;
    raise_duals(slice, all, rises);
    income.linking_duals.resize(problem_.wakeable_count);
    for_each_site(all, [&](int cohort, Findings::Site& site) {
      site.cost = service_[cohort] - site.cost - rises[site.node] * cohorts_[cohort].part_on_site();
      income.linking_duals[site.node] += cohorts_[cohort].work * std::max(0.0, site.cost);
    });
    for (int capacity = 0; capacity < problem_.wakeable_count; ++capacity) {
      const double dual = prices.duals[capacity] + rises[capacity];
      const Capacity& row = problem_.capacities[capacity];
      const double own_dual =
          total_duals_.empty() ? dual : std::max(dual - total_duals_[capacity], 0.0);
      income.per_share.push_back(row.is_pooled() ? 0 : own_dual * (lp_.fill * row.size));
      if (lp_.awake[capacity] <= kBarelyAwake) {
        prices.duals[capacity] = dual;
      }
    }
    income.others_per_share = prices.per_share(problem_, problem_.wakeable_count);
  }

  /// What the capacity gains by being awake if this slice has all the free share.
  [[nodiscard]] double profit_of(int capacity, int slice) const {
    const Problem::Slice& limits = problem_.slices[slice];
    const std::vector<double>& per_share = incomes_[slice].per_share;
    const double extra =
        per_share.empty() ? 0 : per_share[capacity] * (limits.max_share - limits.min_share);
    return sure_income_[capacity] + extra -
           server_cost(capacity, problem_.capacities[capacity].fixed_cost);
  }

  /// The sum is convex in the shares, so it is highest where one slice has all the free share.
  LagrangianBound add_up() const {
    double paid = 0;
    for (int cohort = 0; cohort < cohorts_.size(); ++cohort) {
      for (const Member& member : cohorts_.members(cohort)) {
        paid += member.work *
                std::min(cutsets_.net_density(cohorts_[cohort], member), service_[cohort]);
      }
    }
    for (const CutsetRow& row : lp_.cutsets) {
      paid += row.dual * row.cutset->rounding.demand;
    }
    double sure = link_income_ + lp_.count.most_dual * lp_.count.most -
                  lp_.count.fewest_dual * lp_.count.fewest;
    for (int slice = 0; slice < problem_.slice_count(); ++slice) {
      sure += incomes_[slice].others_per_share * problem_.slices[slice].min_share;
    }

    const std::vector<double> lowest(problem_.wakeable_count, -kInfinity);
    LagrangianBound bound{-kInfinity, lowest, lowest, lowest};
    for (int slice = 0; slice < (problem_.shares_can_move() ? problem_.slice_count() : 1);
         ++slice) {
      const Problem::Slice& limits = problem_.slices[slice];
      double income =
          sure + incomes_[slice].others_per_share * (limits.max_share - limits.min_share);
      for (int capacity = 0; capacity < problem_.wakeable_count; ++capacity) {
        if (lp_.waking[capacity] != Waking::asleep) {
          const double profit = profit_of(capacity, slice);
          income += lp_.waking[capacity] == Waking::awake ? profit : std::max(profit, 0.0);
        }
      }
      const double value =
          cohorts_.worth() - (paid - income) + kTermNoise * (std::abs(paid) + std::abs(income));
      if (std::isnan(value)) {
        const std::vector<double> unknown(problem_.wakeable_count, kInfinity);
        return {kInfinity, unknown, unknown, unknown};
      }
      bound.value = std::max(bound.value, value);
      for (int capacity = 0; capacity < problem_.wakeable_count; ++capacity) {
        const double profit = profit_of(capacity, slice);
        bound.if_awake[capacity] =
            std::max(bound.if_awake[capacity], value + std::min(0.0, profit));
        bound.if_asleep[capacity] =
            std::max(bound.if_asleep[capacity], value - std::max(0.0, profit));
        bound.profit[capacity] = std::max(bound.profit[capacity], profit);
      }
    }
    bound.effort = bidding_.effort;
    return bound;
  }

  WakingLp& lp_;
  const Problem& problem_;
  const Cohorts& cohorts_;
  const Workers& workers_;
  const CutsetIndex& cutsets_;
  Bidding& bidding_;
  std::vector<Bids>& bids_;
  const std::vector<double>& service_;
  const std::vector<int>& priced_;
  std::vector<double> server_credits_;  ///< [wakeable capacity]: from the cutsets
  std::vector<Income> incomes_;         ///< [slice]; empty for one that was not priced
  std::vector<double> total_duals_;     ///< [wakeable capacity], if there are auctions
  double link_income_ = 0;              ///< of those with pools
  std::vector<double> sure_income_;  ///< [wakeable capacity]: of all slices at their minimum shares
};

}  // namespace

LagrangianBound evaluate_prices(WakingLp& lp, const Workers& workers, const Budget& budget,
                                std::vector<Bids>& bids) {
  const CutsetIndex cutsets(*lp.problem, lp.cutsets);
  Bidding bidding = find_bids(lp, cutsets, workers, budget);
  LagrangianBound bound = Evaluation(lp, workers, cutsets, bidding).run();
  bids = std::move(bidding.bids);
  return bound;
}

}  // namespace jsrin
