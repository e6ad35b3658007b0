#include "solvers/admission/full_admission.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "ledger/salvage.hpp"
#include "solvers/bound/count_bound.hpp"
#include "solvers/exact/decomposition.hpp"
#include "solvers/search/search.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// The LP that may refute gets this part of the usual work, and stops at this slack, in users.
constexpr double kRefutingWorkPart = 0.6;
constexpr double kRefutingSlack = 1e-3;
/// In the packing problem a unit of work is worth this many links, so that it is the small users
/// who wait for room.
constexpr double kWorthOfWork = 10;
constexpr double kPackingSlack = 0.01;
constexpr double kPackingHeat = 1;
/// Of the usual work: for the LP, and for each cooling around those who are left.
constexpr double kPricingWorkPart = 0.3;
constexpr double kCoolingWorkPart = 0.02;
constexpr int kCoolings = 4;
constexpr double kLeastLpWork = 1e7;
constexpr double kMostGlanceWork = 2.5e7;
/// Under a time limit, each step may take this part of what is left.
constexpr double kStepTimePart = 0.5;
/// Tried in turn, until one admits more (see shift_shares).
constexpr std::array kPartsOfSpareShare{1.0, 0.3, 0.05};

/// Each link costs the same and nothing else costs anything, which keeps routes short. Any user is
/// worth more than all the energy.
Problem packing_problem(const Problem& problem) {
  const double most_energy = problem.total_rate * problem.node_count();
  Problem packing = revalued(problem, 0, [&](const Problem::User& user) {
    return 2 * most_energy + kWorthOfWork * user.work;
  });
  for (int link = 0; link < packing.link_count(); ++link) {
    packing.capacities[packing.bandwidth_of(link)].unit_cost = 1;
  }
  packing.least_energy_step = 1;
  return packing;
}

/// The slices that admit everyone give this part of their share above the minimum to those that do
/// not. Returns nothing if there is none to give.
std::optional<Solution> shift_shares(const Problem& problem, Solution solution, double part) {
  std::vector<double> waiting(problem.slices.size());
  double all_waiting = 0;
  for (const int user : rejected_users(solution)) {
    waiting[problem.users[user].slice] += problem.users[user].work;
    all_waiting += problem.users[user].work;
  }
  double given = 0;
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    const double spare = solution.shares[slice] - problem.slices[slice].min_share;
    const double gift = waiting[slice] > 0 ? 0 : part * spare;
    solution.shares[slice] -= gift;
    given += gift;
  }
  if (given <= kShareNoise || all_waiting == 0) {
    return std::nullopt;
  }
  for (int slice = 0; slice < problem.slice_count(); ++slice) {
    solution.shares[slice] += given * waiting[slice] / all_waiting;
  }
  return salvage(problem, solution);
}

}  // namespace

bool refute_by_prices(Run& run, KeptLp& kept, Refuting refuting) {
  // Where every unit of work is worth the same, the LP is a plain flow and converges soonest.
  const auto flow = std::make_shared<const Problem>(
      revalued(run.problem(), 0, [](const Problem::User& user) { return user.work; }));
  const Budget budget(run, 1);
  const std::vector<char> counted = users_who_may_gain(*flow, run.best(), budget);
  if (std::ranges::count(counted, 0) > 0) {
    kept = {};
    return true;
  }
  Relaxation relaxation(*flow, counted, run.best(), kept.get());
  const auto is_refuted = [&] { return relaxation.bound() < flow->total_work * (1 - kRounding); };
  const double work = std::max(kRefutingWorkPart * usual_work(*flow), kLeastLpWork);
  converge(relaxation, {0, work}, run.workers(), budget, [&] {
    return (refuting == Refuting::to_the_end || !is_refuted()) &&
           relaxation.slack() > kRefutingSlack;
  });
  kept = {flow, relaxation.lp()};
  return is_refuted();
}

void seek_full_admission(Run& run, Solution start, double effort, KeptLp& kept) {
  const auto packing = std::make_shared<const Problem>(packing_problem(run.problem()));
  Run packing_run(run, *packing, 1);
  packing_run.accept_any_full_plan();
  const double usual = usual_work(*packing);
  const auto cool = [&](Search& search, double work) {
    search.anneal({.heat = kPackingHeat, .work = work, .polished = false, .pressing = true},
                  Budget(packing_run, kStepTimePart));
  };
  Search search(packing_run);
  search.start_from(std::move(start));
  const double glance = std::min(kCoolingWorkPart * usual, kMostGlanceWork);
  for (const double part : kPartsOfSpareShare) {
    const Score before = packing_run.score();
    std::optional<Solution> shifted = shift_shares(*packing, packing_run.best(), part);
    if (packing_run.finished() || !shifted || !MechanismCall(Mechanism::share_gifts)) {
      break;
    }
    search.start_from(std::move(*shifted));
    cool(search, glance);
    if (packing_run.score().accepted > before.accepted) {
      break;
    }
  }
  search.start_from(packing_run.best());
  cool(search, glance);
  if (effort > 0 && !packing_run.finished()) {
    search.start_from(packing_run.best());
    search.find_prices({kPackingSlack, std::max(kPricingWorkPart * usual, kLeastLpWork)},
                       Budget(packing_run, kStepTimePart), kept.get());
    kept = {packing, search.root_lp()};
    search.follow_relaxation(0, Budget(packing_run, kStepTimePart));
  }
  for (int cooling = 0; cooling < kCoolings && effort > 0; ++cooling) {
    cool(search, effort * kCoolingWorkPart * usual * (1 + cooling));
  }
  run.impose(packing_run.best());
}

bool refute_by_branching(Run& run, double work) {
  const Problem counting = counting_problem(run.problem());
  const int everyone = counting.user_count();
  Run proof(run, counting, 1);
  proof.accept_gap(0);
  proof.offer(run.best());
  proof.aim_at(everyone);
  proof.prove(everyone);
  Decomposition(proof).advance(Budget(proof, 1), work);
  if (proof.score().accepted == everyone) {
    run.impose(proof.best());
    return false;
  }
  return whole_users(proof.bound()) < everyone;
}

bool refute_by_crowd(Run& run, const Crowd& crowd, double work) {
  const Problem part = with_users(run.problem(), crowd);
  Run part_run(run, part, 1);
  Solution start = routes_of(run.best(), crowd);
  // The other slices have no users here, so this one may have all that their minimums leave.
  for (int slice = 0; slice < part.slice_count(); ++slice) {
    const Problem::Slice& limits = part.slices[slice];
    start.shares[slice] = slice == part.users.front().slice ? limits.max_share : limits.min_share;
  }
  KeptLp none;
  seek_full_admission(part_run, std::move(start), 0, none);
  return part_run.score().accepted < part.user_count() && refute_by_branching(part_run, work);
}

}  // namespace jsrin
