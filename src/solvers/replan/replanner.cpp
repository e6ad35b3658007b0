#include "solvers/replan/replanner.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ledger/salvage.hpp"
#include "solvers/baselines/safeguard.hpp"

namespace jsrin {
namespace {

/// Where changes cost nothing, there is no heat either: it would move users for nothing.
constexpr double kReplanHeat = 0.15;
/// With more of the users to place, a fresh plan is the better start.
constexpr double kUpsettingPart = 0.25;
/// The repair's effort for each user who has changed, up to this part of the usual effort.
constexpr double kEffortPerChangedUser = 3e4;
constexpr double kMostRepairPart = 0.1;
/// For the first round of settling.
constexpr double kProbeEffortPerUser = 2000;
constexpr double kLeastProbeEffort = 1e7;
/// Another round follows one that has gained this part of the energy.
constexpr double kTellingGain = 1e-3;

bool wakes_nothing(const Problem& problem, int user, const Route& route, const AwakeSet& awake) {
  return all_uses(problem, problem.users[user], route, [&](int capacity, double /*amount*/) {
    return capacity >= problem.wakeable_count || awake.waking_cost(capacity) == 0;
  });
}

}  // namespace

Replanner::Replanner(Run& run)
    : run_(&run),
      earlier_(run.problem(), run.options().start.value()),
      has_costs_(run.options().move_cost.value_or(0) > 0 || run.options().wake_cost > 0),
      heat_(has_costs_ ? kReplanHeat : 0),
      costed_(with_change_costs(run.problem(), earlier_,
                                run.options().move_cost.value_or(0) / run.problem().scale.energy,
                                run.options().wake_cost / run.problem().scale.energy)),
      costed_run_(run, costed_, 1),
      search_(costed_run_) {}

void Replanner::repair(const Budget& budget) {
  Solution kept = salvage(costed_, earlier_.solution);
  int changed = earlier_.changed_users;
  const auto is_touched = [&](const Problem::User& user, const Route& route) {
    return std::ranges::any_of(
        std::span(route).last(user.has_chain() ? route.size() : 1),
        [&](const Hop& hop) { return hop.work > 0 && earlier_.touched[hop.node] != 0; });
  };
  std::vector<int> focus;
  for (int user = 0; user < costed_.user_count(); ++user) {
    const Route& route = kept.routes[user];
    changed += route.size() != earlier_.solution.routes[user].size() ? 1 : 0;
    if (route.empty() || is_touched(costed_.users[user], route)) {
      focus.push_back(user);
    }
  }
  change_ = changed / std::max(1.0, static_cast<double>(costed_.user_count()));
  is_upset_ = static_cast<double>(std::ranges::count_if(kept.routes, std::mem_fn(&Route::empty))) -
                  static_cast<double>(run_->options().start.value().rejected.size()) >
              kUpsettingPart * costed_.user_count();
  // Other figures of the network show only in what the same routes cost now.
  if (const std::optional<Totals>& then = run_->options().start.value().totals;
      then && then->energy.total > 0) {
    const double now =
        (score_of(run_->problem(), earlier_.solution).energy + costed_.standing_energy) *
        costed_.scale.energy;
    change_ = std::max(change_, std::abs(now / then->energy.total - 1));
  }
  if (is_upset()) {
    // At full prices, so many users would each search far for room on the few nodes that are awake.
    offer_water_filling_beside(
        costed_run_, [&] { search_.start_from(std::move(kept), WakingPrice::amortised); });
  } else {
    search_.start_from(std::move(kept));
    offer_water_filling(costed_run_);
  }
  const double effort =
      std::min(kEffortPerChangedUser * changed, kMostRepairPart * usual_effort(costed_));
  if (effort > 0) {
    search_.anneal({.heat = heat_, .effort = effort, .polished = false, .focus = focus}, budget);
  }
  publish();
}

void Replanner::learn_from(const Run& plain_run, const Search& plain_search) {
  run_->adopt_proofs(plain_run);
  if (const std::optional<int> most = plain_run.most_admitted()) {
    costed_run_.prove_most_admitted(*most);
  }
  double added_worth = 0;
  for (int user = 0; user < costed_.user_count(); ++user) {
    added_worth += costed_.users[user].worth - run_->problem().users[user].worth;
  }
  costed_run_.prove(plain_run.bound() + added_worth);
  search_.take_advice_of(plain_search);
}

void Replanner::settle(double most_effort, const Budget& budget) {
  double effort = std::max(kLeastProbeEffort, kProbeEffortPerUser * costed_.user_count());
  for (double spent = 0; spent < most_effort && !budget.spent(); spent += effort, effort *= 2) {
    const Score before = costed_run_.score();
    search_.anneal({.heat = heat_, .effort = effort, .polished = false}, budget);
    if (costed_run_.score().gain_over(before) <= kTellingGain * before.energy) {
      break;
    }
  }
  publish();
}

void Replanner::approach(const Solution& fresh, double effort, bool thorough,
                         const Budget& budget) {
  const AwakeSet awake(run_->problem(), fresh);
  Solution blend{fresh.shares, std::vector<Route>(fresh.routes.size())};
  Ledger ledger(costed_, blend);
  for (const Solution* source : {&std::as_const(earlier_.solution), &fresh}) {
    for (int user = 0; user < costed_.user_count(); ++user) {
      if (blend.routes[user].empty() && wakes_nothing(costed_, user, source->routes[user], awake)) {
        ledger.admit_if_valid(user, source->routes[user]);
      }
    }
  }
  const Cooling::Schedule schedule{.heat = heat_, .effort = effort, .polished = thorough};
  search_.start_from(std::move(blend));
  search_.anneal(schedule, budget.part(thorough ? 0.5 : 1));
  // Where room is tight, the blend may not have a place for everyone.
  if (thorough || score_of(costed_, fresh).gain_over(costed_run_.score()) > 0) {
    search_.start_from(fresh);
    search_.anneal(schedule, budget);
  }
  publish();
}

void Replanner::use_up() {
  // Whoever gives a time limit wants it spent on a better plan, so there is heat even without
  // costs.
  search_.anneal_to_the_end(kReplanHeat);
  publish();
}

void Replanner::publish() {
  run_->impose(costed_run_.best());
}

}  // namespace jsrin
