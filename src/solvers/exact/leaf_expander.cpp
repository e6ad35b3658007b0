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
/// Shared among a group's users, and doubled after each setback.
constexpr int kWalksPerPricing = 300'000;
/// What the decisions rule out costs a penalty, which rises while the LP still prefers it.
constexpr int kPenaltyRises = 4;
constexpr double kPenaltyFactor = 100;
/// Share that was free would leave the LP's choice of it open.
constexpr double kLeastSharePrice = 1e-3;
/// The first penalty is this many times the largest worth.
constexpr double kPenaltyPerWorth = 4;
/// A dearer share would make the LP take what is ruled out.
constexpr double kMostSharePriceInPenalties = 10;
/// A route search looks at every walk whose detour a demand dual could pay for. This cap leaves
/// enough to end a leaf that is a fifth of a user short on a link.
constexpr double kMostDemandDualPerExcess = 5;
/// In typical users' energies. Below it the cap falls no further.
constexpr double kLeastExcessForDemandDual = 1;
/// Where links are cheap the cap is lower: a demand dual pays for no more than this many typical
/// ones.
constexpr double kMostDemandDualInCrossings = 10;
/// In typical users' energies. With a lower cap an LP would waive every decision about a link.
constexpr double kLeastUsefulDemandDual = 0.1;
/// Effort, at about a nanosecond each.
constexpr double kEffortPerCutStep = 3;
constexpr double kEffortPerLpOperation = 1.5;
constexpr double kEffortPerPricedWalk = 300;
constexpr double kEffortPerPricing = 3000;
constexpr double kEffortPerPricedPlace = 60;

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
      most_demand_dual_(kMostDemandDualInCrossings * typical_crossing(run.problem())),
      lp_(run.problem(), run.watch()),
      pricer_(run.problem(), run.watch()),
      cut_finder_(run.problem()),
      loads_(run.problem()) {
  for (const Problem::User& user : problem_->users) {
    base_penalty_ = std::max(base_penalty_, kPenaltyPerWorth * (user.worth + 1));
  }
}

double LeafExpander::effort() const {
  const double network = problem_->capacity_count();
  return kEffortPerCutStep * static_cast<double>(cut_finder_.steps()) +
         kEffortPerLpOperation * lp_.operations() +
         kEffortPerPricedWalk * static_cast<double>(pricer_.walks()) +
         (kEffortPerPricing + kEffortPerPricedPlace * network) * static_cast<double>(pricings_);
}

double LeafExpander::peak_of_last_line(const Surroundings& surroundings) const {
  return find_peak(line_curve_, *surroundings.rest, kTotalShare, kInfinity).value;
}

bool LeafExpander::generate_columns(const Surroundings& surroundings, Leaf& leaf) {
  const int members = static_cast<int>(restrictions_.users.size());
  const int walk_limit = (kWalksPerPricing / (10 + members))
                         << std::min(leaf.setbacks, kMostSetbacks);
  for (int pricing = 1; lp_.solve(); ++pricing) {
    lp_.get_duals(duals_);
    lp_.get_ceilings(ceilings_);
    found_.clear();
    ++pricings_;
    const Line line =
        pricer_.price(restrictions_, duals_, ceilings_, lp_.share(), walk_limit, found_);
    line_curve_.assign(1, {{leaf.low(), line.at(leaf.low()), line.slope}, leaf.high()});
    const bool is_low = line.value + surroundings.rest_at(lp_.share()) <= surroundings.floor &&
                        peak_of_last_line(surroundings) <= surroundings.floor;
    const bool optimal = found_.size() == 0;
    if (is_low || optimal || pricing == kMostPricings || run_->out_of_time()) {
      // The shift outweighs rounding in the share, which a steep line would magnify.
      cap(leaf.bound, {line.share - kLastDigit, line.value, line.slope});
      return trim(surroundings, leaf) && (optimal || pricing == kMostPricings);
    }
    lp_.add_routes(found_);
  }
  return false;
}

bool LeafExpander::add_cuts() {
  MechanismCall call(Mechanism::cover_cuts);
  const int most = std::min(kCutsPerLp, kMostCuts - lp_.cut_count());
  const Cuts cuts = call ? cut_finder_.find(restrictions_, fractional_, most) : Cuts();
  if (!cuts.empty()) {
    lp_.add_cuts(cuts);
  }
  return call.gains(!cuts.empty());
}

void LeafExpander::solve(Expansion& expansion, Leaf& leaf, ShareTerms terms) {
  const Surroundings& surroundings = expansion.surroundings;
  double penalty = base_penalty_;
  restrictions_.set(*problem_, surroundings.group, leaf.decisions.get(), surroundings.wakeable,
                    leaf.low(), leaf.high());
  const double excess = std::max(leaf.peak.value - surroundings.floor, kLeastExcessForDemandDual);
  lp_.open(restrictions_, terms, penalty,
           std::min(most_demand_dual_, kMostDemandDualPerExcess * excess), leaf.start.get());
  leaf.branching.reset();
  leaf.takes_row = false;
  fractional_.clear();
  int rises = 0;
  bool is_cut = false;
  while (generate_columns(surroundings, leaf)) {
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
    lp_.get_solution(fractional_);
    // An LP that breaks its rows would get the same decision again.
    leaf.takes_row = lp_.cut_count() < kMostCuts && lp_.shortfall() + lp_.waived() <= kTrace;
    // Decisions about prefixes bring a dive to a plan sooner.
    const bool about_links =
        !expansion.is_dive && most_demand_dual_ > kLeastUsefulDemandDual && leaf.takes_row;
    const bool about_waypoints = !expansion.is_dive && lp_.shortfall() <= kTrace;
    leaf.branching =
        brancher_->choose(surroundings.group, fractional_,
                          {.about_links = about_links, .about_waypoints = about_waypoints});
    if (!leaf.is_fractional()) {
      expansion.plans.push_back(to_group_plan(*problem_, restrictions_, fractional_, loads_));
    } else if (!std::exchange(is_cut, true) && add_cuts()) {
      continue;
    }
    leaf.start = lp_.warm_start();
    return;
  }
}

/// Lets the LP choose the share, at the price that the other groups put on it.
void LeafExpander::solve_across(Expansion& expansion, Leaf& leaf) {
  const Surroundings& surroundings = expansion.surroundings;
  if (!trim(surroundings, leaf)) {
    return;
  }
  const double width = leaf.high() - leaf.low();
  const double lost = surroundings.rest_at(leaf.low()) - surroundings.rest_at(leaf.high());
  const double price = width > kShareNoise && std::isfinite(lost) ? lost / width : 0;
  leaf.setbacks = 0;
  solve(expansion, leaf,
        {leaf.low(), leaf.high(),
         std::clamp(price, kLeastSharePrice, kMostSharePriceInPenalties * base_penalty_)});
}

}  // namespace jsrin
