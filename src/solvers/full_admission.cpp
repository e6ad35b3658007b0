#include "solvers/full_admission.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "solvers/exact/decomposition.hpp"
#include "solvers/search/search.hpp"
#include "solvers/tuning.hpp"

namespace jsrin {
namespace {

/// The LP that may refute gets this part of the usual work, and stops at this slack, in users.
constexpr double kRefutingWorkPart = 0.3;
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

/// Each link costs the same and nothing else costs anything, which keeps routes short. Any user is
/// worth more than all the energy.
Problem packing_problem(const Problem& problem) {
  double rate = 0;
  for (const Problem::Slice& slice : problem.slices) {
    rate += slice.rate;
  }
  const double most_energy = rate * problem.node_count();
  Problem packing = revalued(problem, 0, [&](const Problem::User& user) {
    return 2 * most_energy + kWorthOfWork * user.work;
  });
  for (Problem::Link& link : packing.links) {
    link.energy = 1;
  }
  packing.least_energy_step = 1;
  return packing;
}

std::vector<int> rejected_users(const Solution& solution) {
  std::vector<int> users;
  for (int user = 0; user < std::ssize(solution.routes); ++user) {
    if (solution.routes[user].empty()) {
      users.push_back(user);
    }
  }
  return users;
}

}  // namespace

bool refute_by_prices(Run& run, Experience& experience, Refuting refuting) {
  // Where every unit of work is worth the same, the LP is a plain flow and converges soonest.
  const auto flow = std::make_shared<const Problem>(
      revalued(run.problem(), 0, [](const Problem::User& user) { return user.work; }));
  const Budget budget(run, 1);
  const std::vector<char> counted = users_who_may_gain(*flow, run.best(), budget);
  if (std::ranges::count(counted, 0) > 0) {
    experience = {};
    return true;
  }
  Relaxation relaxation(*flow, counted, run.best(), experience.lp ? &*experience.lp : nullptr);
  const auto is_refuted = [&] { return relaxation.bound() < flow->total_work * (1 - kRounding); };
  const double work = std::max(kRefutingWorkPart * usual_work(*flow), effort::kMoment / 10);
  converge(relaxation, {0, work}, run.workers(), budget, [&] {
    return (refuting == Refuting::to_the_end || !is_refuted()) &&
           relaxation.slack() > kRefutingSlack;
  });
  experience = {flow, relaxation.lp()};
  return is_refuted();
}

void seek_full_admission(Run& run, Solution start, double effort, Experience& experience) {
  const auto packing = std::make_shared<const Problem>(packing_problem(run.problem()));
  Run packing_run(run, *packing, 1);
  // No bound is further above a plan that admits everyone than that plan's energy.
  packing_run.accept_gap(2);
  const double usual = effort * usual_work(*packing);
  const auto cool = [&](Search& search, double work) {
    const std::vector<int> waiting = rejected_users(packing_run.best());
    search.anneal({.heat = kPackingHeat, .work = work, .polished = false, .focus = waiting},
                  Budget(packing_run, time_part::kReheating));
  };
  Search search(packing_run);
  search.start_from(std::move(start));
  cool(search, kCoolingWorkPart * usual);
  if (!packing_run.finished()) {
    search.start_from(packing_run.best());
    search.find_prices({kPackingSlack, std::max(kPricingWorkPart * usual, effort::kMoment / 10)},
                       Budget(packing_run, time_part::kRelaxation),
                       experience.lp ? &*experience.lp : nullptr);
    experience = {packing, search.root_lp()};
    search.follow_relaxation(0, Budget(packing_run, time_part::kDive));
  }
  for (int cooling = 0; cooling < kCoolings; ++cooling) {
    cool(search, kCoolingWorkPart * usual * (1 + cooling));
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

}  // namespace jsrin
