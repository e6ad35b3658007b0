#include "solvers/bound/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linear/primal_dual.hpp"
#include "solvers/bound/carry_over.hpp"
#include "solvers/bound/cohort_splitting.hpp"
#include "solvers/bound/columns.hpp"
#include "solvers/bound/cutset_finder.hpp"
#include "solvers/bound/restricted_lp.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

constexpr double kEffortPerEntry = 4;
constexpr double kEffortPerVariable = 16;
/// Writing out the LP takes about as long as this many steps, and a restart as this many.
constexpr int kStepsToWrite = 10;
constexpr int kStepsToRestart = 2;
/// The values settle later than the prices do, so more would hold up LPs that are as good as
/// solved.
constexpr double kPartOfPenalty = 0.1;
constexpr double kMostGrowthUnchecked = 1.5;

}  // namespace

Relaxation::Relaxation(const Problem& problem, const std::vector<char>& counted,
                       const Solution& solution, const WakingLp* earlier)
    : lp_(earlier != nullptr && has_same_rows(*earlier->problem, problem) &&
                  uses(Mechanism::lp_carry_over)
              ? carry_over(*earlier, problem, counted, solution)
              : start_lp(problem, Cohorts(problem, counted), solution)) {}

void Relaxation::descend(int runs, int steps, const Workers& workers, const Budget& budget) {
  if (std::exchange(has_sleeping_columns_, false)) {
    drop_sleeping_columns(lp_);
  }
  const double served = served_work(lp_);
  RestrictedLp restricted(lp_);
  PrimalDual method(restricted.model(), lp_.price_weight, workers);
  Watch watch = budget.watch();
  for (int run = 0; run < runs && !watch.stopped(); ++run) {
    method.run(steps, watch);
  }
  restricted.store(lp_);
  lp_.price_weight = method.price_weight();
  const auto [cost, penalty] = method.estimate();
  estimate_ = lp_.cohorts->worth() - (cost + penalty + restricted.fixed_cost());
  penalty_ = penalty;
  // Capacities that were idle had no rows, so nothing tells whether the new work fits.
  if (served_work(lp_) > kMostGrowthUnchecked * served) {
    penalty_ += std::abs(estimate_);
  }
  const BlockLp& model = restricted.model();
  effort_ += (kStepsToWrite + runs * (steps + kStepsToRestart)) *
             (kEffortPerEntry * static_cast<double>(model.entries.size()) +
              kEffortPerVariable * static_cast<double>(model.variables.size()));
}

void Relaxation::price(const Workers& workers, const Budget& budget) {
  if (std::exchange(has_sleeping_columns_, false)) {
    drop_sleeping_columns(lp_);
  }
  if (!budget.spent()) {
    split_cohorts(lp_);
  }
  std::vector<Bids> bids;
  last_bound_ = evaluate_prices(lp_, workers, budget, bids);
  bound_ = std::min(bound_, last_bound_.value);
  effort_ += last_bound_.effort;
  if (!budget.spent()) {
    renew_columns(lp_, last_bound_, bids);
  }
}

bool Relaxation::cut(const Budget& budget) {
  return renew_cutsets(lp_, budget.watch(), effort_) > 0;
}

double Relaxation::slack() const {
  return std::max(std::abs(bound_ - estimate_), kPartOfPenalty * penalty_);
}

void Relaxation::decide(int capacity, Waking waking) {
  lp_.waking[capacity] = waking;
  if (waking != Waking::undecided) {
    lp_.awake[capacity] = waking == Waking::awake ? 1 : 0;
  }
  if (waking == Waking::asleep) {
    has_sleeping_columns_ = true;
    if (!lp_.further.empty()) {
      lp_.further[capacity] = {};
    }
  }
}

void Relaxation::limit_servers(int capacity, int fewest, int most) {
  if (lp_.waking[capacity] == Waking::undecided && (fewest > 0 || most == 0)) {
    decide(capacity, most == 0 ? Waking::asleep : Waking::awake);
  }
  if (!lp_.further.empty()) {
    FurtherServers& further = lp_.further[capacity];
    further.fewest = std::clamp(fewest - 1, further.fewest, further.most);
    further.most = std::clamp(most - 1, further.fewest, further.most);
    further.count = std::clamp<double>(further.count, further.fewest, further.most);
  }
}

void Relaxation::decide_the_rest(double threshold) {
  for (int capacity = 0; capacity < std::ssize(lp_.waking); ++capacity) {
    if (lp_.is_open(capacity)) {
      const auto servers = static_cast<int>(std::ceil(lp_.servers(capacity) - threshold));
      limit_servers(capacity, servers, servers);
    }
  }
  // The bound may have rested on the limits that go.
  lp_.count = {};
  lp_.cutsets.clear();
  bound_ = kInfinity;
}

void Relaxation::set_fill(double fill) {
  // A bound for less room does not hold for more.
  bound_ = fill > lp_.fill ? kInfinity : bound_;
  lp_.fill = fill;
}

void Relaxation::limit_awake_count(int fewest, int most) {
  lp_.count.fewest = std::max(lp_.count.fewest, fewest);
  lp_.count.most = std::min(lp_.count.most, most);
}

std::size_t Relaxation::bytes() const {
  const std::size_t nodes = lp_.waking.size();
  std::size_t places = 0;
  for (const SlicePrices& prices : lp_.prices.slices) {
    places += prices.duals.size();
  }
  return sizeof(Relaxation) + sizeof(PathColumn) * lp_.columns.items.capacity() +
         sizeof(int) * lp_.columns.links.capacity() +
         (sizeof(CohortPrices) + 2 * sizeof(int)) * lp_.cohort_prices.size() +
         sizeof(SideLink) * lp_.columns.sides.capacity() +
         sizeof(CutsetRow) * lp_.cutsets.capacity() + sizeof(LocalShare) * lp_.local_shares.size() +
         sizeof(FurtherServers) * lp_.further.size() + sizeof(double) * (places + 4 * nodes);
}

}  // namespace jsrin
