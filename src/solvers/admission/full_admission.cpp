#include "solvers/admission/full_admission.hpp"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "indexed/derived.hpp"
#include "ledger/salvage.hpp"
#include "solvers/admission/count_proof.hpp"
#include "solvers/admission/packing.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// The LP that may refute gets this part of the usual effort, and stops at this slack, in users.
constexpr double kRefutingEffortPart = 0.6;
constexpr double kRefutingSlack = 1e-3;
constexpr double kPackingSlack = 0.01;
/// Of the usual effort: for the LP, and for each cooling around those who are left.
constexpr double kPricingEffortPart = 0.3;
constexpr double kCoolingEffortPart = 0.02;
constexpr int kCoolings = 4;
constexpr double kLeastLpEffort = 1e7;
constexpr double kMostGlanceEffort = 2.5e7;
/// Under a time limit, each step may take this part of what is left.
constexpr double kStepTimePart = 0.5;
/// Tried in turn, until one admits more (see shift_shares).
constexpr std::array kPartsOfSpareShare{1.0, 0.3, 0.05};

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
  const double effort = std::max(kRefutingEffortPart * usual_effort(*flow), kLeastLpEffort);
  converge(relaxation, {0, effort}, run.workers(), budget, [&] {
    return (refuting == Refuting::to_the_end || !is_refuted()) &&
           relaxation.slack() > kRefutingSlack;
  });
  kept = {flow, relaxation.lp()};
  return is_refuted();
}

void seek_full_admission(Run& run, Solution start, double intensity, KeptLp& kept) {
  Packing packing(run, run.problem());
  Run& packing_run = packing.run();
  Search& search = packing.search();
  const double usual = usual_effort(run.problem());
  const auto cool = [&](double effort) {
    packing.press(effort, Budget(packing_run, kStepTimePart));
  };
  search.start_from(std::move(start));
  const double glance = std::min(kCoolingEffortPart * usual, kMostGlanceEffort);
  for (const double part : kPartsOfSpareShare) {
    const Score before = packing_run.score();
    std::optional<Solution> shifted = shift_shares(*packing.problem(), packing_run.best(), part);
    if (packing_run.finished() || !shifted || !is_on(Mechanism::share_gifts)) {
      break;
    }
    MechanismCall call(Mechanism::share_gifts);
    search.start_from(std::move(*shifted));
    cool(glance);
    if (call.gains(packing_run.score().accepted > before.accepted)) {
      break;
    }
  }
  search.start_from(packing_run.best());
  cool(glance);
  if (intensity > 0 && !packing_run.finished()) {
    search.start_from(packing_run.best());
    search.find_prices({kPackingSlack, std::max(kPricingEffortPart * usual, kLeastLpEffort)},
                       Budget(packing_run, kStepTimePart), kept.get());
    kept = {packing.problem(), search.root_lp()};
    search.follow_relaxation(0, Budget(packing_run, kStepTimePart));
  }
  for (int cooling = 0; cooling < kCoolings && intensity > 0; ++cooling) {
    cool(intensity * kCoolingEffortPart * usual * (1 + cooling));
  }
  run.impose(packing_run.best());
}

bool refute_by_branching(Run& run, double effort) {
  const int everyone = run.problem().user_count();
  CountProof proof = branch_on_count(run, counting_problem(run.problem()), run.best(),
                                     {everyone, everyone}, effort, Budget(run, 1));
  if (rejected_users(proof.fullest).empty()) {
    run.impose(std::move(proof.fullest));
    return false;
  }
  return proof.most < everyone;
}

bool refute_by_crowd(Run& run, const Crowd& crowd, double effort) {
  MechanismCall call(Mechanism::crowds);
  if (!call) {
    return false;
  }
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
  return call.gains(part_run.score().accepted < part.user_count() &&
                    refute_by_branching(part_run, effort));
}

}  // namespace jsrin
