#include "solvers/bound/bidding.hpp"

#include <algorithm>

#include "solvers/bound/chain_reach.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

constexpr int kCohortsPerTask = 256;
/// Their tariffs are held together.
constexpr int kSlicesAtOnce = 8;
/// The searches of all cohorts share this many labels, which caps their memory at about 100 MB.
constexpr int kLabelsForAllCohorts = 4'000'000;
constexpr int kFewestLabels = 16;
constexpr int kMostLabels = 100'000;
constexpr double kEffortPerStep = 22;
constexpr double kStepsPerTariffNode = 6;
/// So many links take a tariff as long as one node does.
constexpr double kTariffLinksPerNode = 24;

/// One thread's.
struct Searches {
  [[nodiscard]] std::int64_t steps() const { return reach.steps() + chain_reach.steps(); }

  Reach reach;
  ChainReach chain_reach;
  SideIndex sides;
};

class BidFinder {
 public:
  BidFinder(const WakingLp& lp, const CutsetIndex& cutsets, const Workers& workers,
            const Budget& budget)
      : lp_(lp),
        problem_(*lp.problem),
        cohorts_(*lp.cohorts),
        cutsets_(cutsets),
        workers_(workers),
        budget_(budget),
        most_labels_(std::clamp(kLabelsForAllCohorts / std::max(1, cohorts_.size()), kFewestLabels,
                                kMostLabels)),
        searches_(workers.count(), {Reach(problem_), ChainReach(problem_), SideIndex(problem_)}),
        ranges_(problem_.slices.size()),
        service_(cohorts_.size()) {}

  Bidding run() && {
    // Work costs at least this, which stands for the cohorts that no search reaches.
    for (int cohort = 0; cohort < cohorts_.size() && !lp_.cutsets.empty(); ++cohort) {
      cutsets_.for_each_row(cohorts_[cohort], [&](int /*position*/, const CutsetRow& row) {
        service_[cohort] -= row.dual;
      });
    }
    for (int first = 0; first < cohorts_.size() && (first == 0 || !budget_.spent());) {
      first = price_slices_from(first);
    }
    double steps = kStepsPerTariffNode * (problem_.slice_count() + tariff_legs_) *
                   (problem_.node_count() + problem_.link_count() / kTariffLinksPerNode);
    for (const Searches& searches : searches_) {
      steps += static_cast<double>(searches.steps());
    }
    return {std::move(bids_), std::move(priced_), std::move(ranges_), std::move(service_),
            kEffortPerStep * steps};
  }

 private:
  /// Returns the first cohort of the slices after them.
  int price_slices_from(int cohort) {
    std::vector<int> slices;
    std::vector<std::size_t> first_bids;
    while (cohort < cohorts_.size() && std::ssize(slices) < kSlicesAtOnce) {
      slices.push_back(cohorts_[cohort].slice);
      first_bids.push_back(bids_.size());
      for (; cohort < cohorts_.size() && cohorts_[cohort].slice == slices.back(); ++cohort) {
        if (bids_.size() == first_bids.back() ||
            cohort - bids_.back().first_cohort == kCohortsPerTask) {
          bids_.push_back({cohort, cohort});
        }
        ++bids_.back().end_cohort;
      }
    }
    first_bids.push_back(bids_.size());
    const int count = static_cast<int>(slices.size());

    std::vector<Tariff> tariffs(count);
    workers_.run(count, [&](int index, int) {
      tariffs[index] = Tariff(lp_, slices[index]);
      tariffs[index].awake = uses(Mechanism::price_caps) ? lp_.awake : std::span<const double>();
    });
    std::vector<std::pair<int, int>> types;
    for (int index = 0; index < count; ++index) {
      for (const int type : problem_.slices[slices[index]].chain_types) {
        types.emplace_back(index, type);
        tariff_legs_ += problem_.chain_types()[type].least.length() + 1;
      }
    }
    workers_.run(static_cast<int>(types.size()), [&](int task, int) {
      const auto [index, type] = types[task];
      tariffs[index].add_chain_type(problem_, type);
    });
    workers_.run(static_cast<int>(bids_.size() - first_bids[0]), [&](int task, int worker) {
      Bids& bids = bids_[first_bids[0] + task];
      const auto index =
          std::ranges::find(slices, cohorts_[bids.first_cohort].slice) - slices.begin();
      find_sites(bids, tariffs[index], searches_[worker]);
    });
    for (int index = 0; index < count; ++index) {
      priced_.push_back(slices[index]);
      ranges_[slices[index]] = {first_bids[index], first_bids[index + 1]};
    }
    return cohort;
  }

  /// A price above this gains the bound nothing. Like all costs in a search, it is before the
  /// cohort's most credit.
  [[nodiscard]] double ceiling_for(int position, double service, const SideIndex& sides) const {
    double cheapest = kInfinity;
    for (const PathColumn& column : lp_.columns.of(position)) {
      cheapest = std::min(cheapest, sides.cost_with_sides(lp_, position, column));
    }
    double density = -kInfinity;
    for (const Member& member : cohorts_.members(position).last(
             lp_.cutsets.empty() ? 1 : cohorts_.members(position).size())) {
      density = std::max(density, cutsets_.net_density(cohorts_[position], member));
    }
    return std::min(density + sides.credits.most(), std::max(service, cheapest));
  }

  void find_sites(Bids& bids, const Tariff& tariff, Searches& searches) {
    auto& [reach, chain_reach, sides] = searches;
    Watch watch = budget_.watch();
    const bool late = budget_.spent();
    for (int position = bids.first_cohort; position < bids.end_cohort; ++position) {
      const Cohort& cohort = cohorts_[position];
      sides.credits.take(cutsets_, cohort);
      if (late || watch.stopped()) {
        service_[position] = tariff.least_price(cohort);
      } else {
        const std::int64_t steps = searches.steps();
        sides.take(lp_.columns.sides_of(position));
        CohortPrices prices = lp_.cohort_prices[position];
        prices.service += sides.credits.most();
        const double ceiling = ceiling_for(position, prices.service, sides);
        service_[position] = cohort.chain ? chain_reach.search(cohort, prices, sides, ceiling,
                                                               tariff, most_labels_, bids.findings)
                                          : reach.search(cohort, prices, sides, ceiling, tariff,
                                                         most_labels_, bids.findings);
        watch.stops_after(searches.steps() - steps);
      }
      bids.findings.end_cohort();
      service_[position] -= sides.credits.most();
      for (Findings::Site& site : bids.findings.of(position - bids.first_cohort)) {
        site.cost -= sides.credits.most();
      }
    }
  }

  const WakingLp& lp_;
  const Problem& problem_;
  const Cohorts& cohorts_;
  const CutsetIndex& cutsets_;
  const Workers& workers_;
  const Budget& budget_;
  int most_labels_;
  std::vector<Searches> searches_;  ///< [worker]
  int tariff_legs_ = 0;             ///< of all types of chains that were priced
  std::vector<Bids> bids_;
  std::vector<int> priced_;
  std::vector<std::pair<std::size_t, std::size_t>> ranges_;
  std::vector<double> service_;
};

}  // namespace

Bidding find_bids(const WakingLp& lp, const CutsetIndex& cutsets, const Workers& workers,
                  const Budget& budget) {
  return BidFinder(lp, cutsets, workers, budget).run();
}

}  // namespace jsrin
