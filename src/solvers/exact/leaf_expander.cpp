#include "solvers/exact/leaf_expander.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "support/mechanisms.hpp"
#include "support/median.hpp"

namespace jsrin {
namespace {

/// More cuts at once slow the LP more than they lower the bound.
constexpr int kCutsPerLp = 8;
/// Column generation that tails off is ended here, with a true but weaker line.
constexpr int kMostPricings = 1000;
/// Shared among a slice's users, and doubled after each setback.
constexpr int kWalksPerPricing = 300'000;
/// What the answers rule out costs a penalty, which rises while the LP still prefers it.
constexpr int kPenaltyRises = 4;
constexpr double kPenaltyFactor = 100;
/// Share that was free would leave the LP's choice of it open.
constexpr double kLeastSharePrice = 1e-3;
/// The first penalty is this many times the largest worth, and share costs at most the next figure
/// times that.
constexpr double kPenaltyPerWorth = 4;
constexpr double kMostSharePriceInPenalties = 10;
/// In typical users' energies. With more to spare, most users have too many routes to list.
constexpr double kMostExcessToFix = 3;
/// A route search looks at every walk whose detour a reward could pay for. This cap leaves enough
/// to end a leaf that is a fifth of a user short on a link.
constexpr double kMostRewardPerExcess = 5;
/// In typical users' energies. Below it the cap falls no further.
constexpr double kLeastExcessForReward = 1;
/// Where links are cheap the cap is lower: a reward pays for no more than this many typical ones.
constexpr double kMostRewardInCrossings = 10;
/// In typical users' energies. With a lower cap an LP would waive every answer about a link.
constexpr double kLeastUsefulReward = 0.1;
/// Work, at about a nanosecond each.
constexpr double kWorkPerCutStep = 3;
constexpr double kWorkPerLpOperation = 1.5;
constexpr double kWorkPerPricedWalk = 300;
constexpr double kWorkPerListedRoute = 100;
constexpr double kWorkPerPricing = 3000;
constexpr double kWorkPerPricedPlace = 60;

/// The energy of a user with the mean rate on the median link.
double typical_crossing(const Problem& problem) {
  std::vector<double> energies;
  energies.reserve(problem.links.size());
  for (int link = 0; link < problem.link_count(); ++link) {
    energies.push_back(problem.link_unit_cost(link));
  }
  const auto users = std::ranges::count_if(problem.users, std::mem_fn(&Problem::User::has_path));
  return median(std::move(energies)) * problem.total_rate /
         std::max(1.0, static_cast<double>(users));
}

/// Drops the shares at which the leaf cannot beat the best plan. Returns whether any is left.
bool trim(const Surroundings& surroundings, Leaf& leaf) {
  leaf.peak = find_peak(leaf.bound, *surroundings.rest, kTotalShare, surroundings.floor);
  restrict_to(leaf.bound, leaf.peak.low, leaf.peak.high);
  return !leaf.bound.empty();
}

}  // namespace

LeafExpander::LeafExpander(Run& run, const Brancher& brancher)
    : run_(&run),
      brancher_(&brancher),
      problem_(&run.problem()),
      most_reward_(kMostRewardInCrossings * typical_crossing(run.problem())),
      lp_(run.problem(), run.watch()),
      pricer_(run.problem(), run.watch()),
      cut_finder_(run.problem()) {
  for (const Problem::User& user : problem_->users) {
    base_penalty_ = std::max(base_penalty_, kPenaltyPerWorth * (user.worth + 1));
  }
}

double LeafExpander::work() const {
  const double network = problem_->capacity_count();
  return kWorkPerCutStep * static_cast<double>(cut_finder_.steps()) +
         kWorkPerLpOperation * lp_.operations() +
         kWorkPerPricedWalk * static_cast<double>(pricer_.walks()) +
         kWorkPerListedRoute * static_cast<double>(pricer_.listed_routes_priced()) +
         (kWorkPerPricing + kWorkPerPricedPlace * network) * static_cast<double>(pricings_);
}

double LeafExpander::peak_of_last_line(const Surroundings& surroundings) const {
  return find_peak(line_curve_, *surroundings.rest, kTotalShare, kInfinity).value;
}

bool LeafExpander::generate_columns(const Surroundings& surroundings, Leaf& leaf,
                                    double deferred_excess) {
  const double enough = surroundings.floor + deferred_excess;
  const int members = static_cast<int>(restrictions_.users.size());
  const int walk_limit = (kWalksPerPricing / (10 + members))
                         << std::min(leaf.setbacks, kMostSetbacks);
  for (int pricing = 1; lp_.solve(); ++pricing) {
    lp_.get_charges(charges_);
    lp_.get_ceilings(ceilings_);
    found_.clear();
    ++pricings_;
    const Line line =
        pricer_.price(restrictions_, charges_, ceilings_, lp_.share(), walk_limit, found_);
    line_curve_.assign(1, {{leaf.low(), line.at(leaf.low()), line.slope}, leaf.high()});
    const bool is_low = line.value + surroundings.rest_at(lp_.share()) <= enough &&
                        peak_of_last_line(surroundings) <= enough;
    const bool optimal = found_.size() == 0;
    if (is_low || optimal || pricing == kMostPricings || run_->out_of_time()) {
      // The shift outweighs rounding in the share, which a steep line would magnify.
      cap(leaf.bound, {line.share - kLastDigit, line.value, line.slope});
      if (!trim(surroundings, leaf)) {
        return false;
      }
      if (is_low && deferred_excess > 0) {
        leaf.is_deferred = true;
        leaf.branchings.clear();
        leaf.start = lp_.warm_start();
        return false;
      }
      return optimal || pricing == kMostPricings;
    }
    lp_.add_routes(found_);
  }
  return false;
}

/// Rules out the routes that cost more, at the last prices, than the leaf has to spare.
void LeafExpander::rule_out_routes(const Surroundings& surroundings, Leaf& leaf) {
  restrict_to(line_curve_, leaf.low(), leaf.high());
  const double excess = peak_of_last_line(surroundings) - surroundings.floor;
  if (excess < kMostExcessToFix && MechanismCall(Mechanism::route_fixing)) {
    leaf.viable = pricer_.list_viable(restrictions_, charges_, excess + ceilings_.tolerance);
  }
}

void LeafExpander::solve(Expansion& expansion, Leaf& leaf, ShareTerms terms,
                         double deferred_excess) {
  const Surroundings& surroundings = expansion.surroundings;
  double penalty = base_penalty_;
  restrictions_.set(*problem_, surroundings.slice, leaf.answers.get(), surroundings.wakeable,
                    leaf.low(), leaf.high(), leaf.viable);
  const double excess = std::max(leaf.peak.value - surroundings.floor, kLeastExcessForReward);
  lp_.open(restrictions_, terms, penalty, std::min(most_reward_, kMostRewardPerExcess * excess),
           leaf.start.get());
  leaf.branchings.clear();
  leaf.takes_row = false;
  mixture_.clear();
  int rises = 0;
  bool is_cut = false;
  while (generate_columns(surroundings, leaf, deferred_excess)) {
    leaf.solved_at = lp_.share();
    if (lp_.shortfall() > kTrace / 10 && rises++ < kPenaltyRises) {
      if (terms.low == terms.high && surroundings.excess_at(leaf, terms.low) <= 0) {
        leaf.start = lp_.warm_start();
        return;
      }
      penalty *= kPenaltyFactor;
      lp_.set_penalty(penalty);
      continue;
    }
    lp_.get_mixture(mixture_);
    // An LP that breaks its rows would be asked the same again.
    leaf.takes_row = lp_.cut_count() < kMostCuts && lp_.shortfall() + lp_.waived() <= kTrace;
    // Answers about prefixes bring a dive to a plan sooner.
    const bool about_links =
        !expansion.is_dive && most_reward_ > kLeastUsefulReward && leaf.takes_row;
    const bool about_waypoints = !expansion.is_dive && lp_.shortfall() <= kTrace;
    leaf.branchings = brancher_->choose(surroundings.slice, mixture_,
                                        {.most = surroundings.rigour.questions,
                                         .about_links = about_links,
                                         .about_waypoints = about_waypoints});
    if (!leaf.is_mixed()) {
      expansion.plans.push_back(merge_mixture(*problem_, restrictions_, mixture_));
    } else if (!std::exchange(is_cut, true) && MechanismCall(Mechanism::cover_cuts)) {
      const int most = std::min(kCutsPerLp, kMostCuts - lp_.cut_count());
      const CutFinder::Request request{static_cast<std::size_t>(most), lp_.share(),
                                       surroundings.rigour.thorough_cuts};
      if (const Cuts cuts = cut_finder_.find(restrictions_, mixture_, request); !cuts.empty()) {
        lp_.add_cuts(cuts);
        continue;
      }
    }
    leaf.start = lp_.warm_start();
    rule_out_routes(surroundings, leaf);
    return;
  }
}

/// Lets the LP choose the share, at the price that the other slices put on it.
void LeafExpander::solve_across(Expansion& expansion, Leaf& leaf, double deferred_excess) {
  const Surroundings& surroundings = expansion.surroundings;
  if (!trim(surroundings, leaf)) {
    return;
  }
  const double width = leaf.high() - leaf.low();
  const double lost = surroundings.rest_at(leaf.low()) - surroundings.rest_at(leaf.high());
  const double price = width > kShareNoise && std::isfinite(lost) ? lost / width : 0;
  leaf.probes = 0;
  leaf.setbacks = 0;
  solve(expansion, leaf,
        {leaf.low(), leaf.high(),
         std::clamp(price, kLeastSharePrice, kMostSharePriceInPenalties * base_penalty_)},
        deferred_excess);
}

}  // namespace jsrin
