#include "solvers/bound/count_bound.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "indexed/derived.hpp"
#include "model/admission_first.hpp"
#include "solvers/bound/bound.hpp"
#include "solvers/bound/carry_over.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// In users. The count's LP goes on while its bound may come this near a lower whole number.
constexpr double kCountPrecision = 0.02;
/// In users. With no more slack than this, the LP is solved.
constexpr double kLeastCountSlack = 1e-3;
/// Admission's bound takes a user's worth down to each of these many typical energies.
constexpr std::array kEnergiesKept{16.0, 8.0, 4.0, 2.0};
constexpr double kDiscountedSlack = 3e-4;
/// With less worth than this many typical energies, the count does not matter to the bound.
constexpr double kLeastTellingWorth = 1e-3;

double admitted_in(const WakingLp& lp) {
  double users = 0;
  for (int position = 0; position < lp.cohorts->size(); ++position) {
    const Cohort& cohort = (*lp.cohorts)[position];
    for (const PathColumn& column : lp.columns.of(position)) {
      users += column.work / cohort.work * (cohort.end - cohort.first);
    }
  }
  return users;
}

/// Where admission comes first, the bound on the objective tells as much.
void prove_most_weight(Run& run, double most_effort, const Budget& budget) {
  const Problem& problem = run.problem();
  const InstanceData& data = problem.instance.data();
  if (!data.alpha || problem.most_worth == 0 || !has_unequal_weights(data)) {
    return;
  }
  const Problem weighing = revalued(
      problem, 0, [&](const Problem::User& user) { return user.worth / problem.most_worth; });
  Relaxation relaxation(weighing, users_who_may_gain(weighing, run.best(), budget), run.best());
  converge(relaxation, {0, most_effort}, run.workers(), budget,
           [&] { return relaxation.slack() > kCountPrecision; });
  run.prove_most_weight(relaxation.bound() * problem.most_worth * problem.scale.energy /
                        *data.alpha);
}

}  // namespace

int whole_users(double count) {
  return static_cast<int>(std::floor(count * (1 + kRounding) + kCheckMargin));
}

int most_admitted(Run& run, double most_effort, const Budget& budget) {
  const Problem counting = counting_problem(run.problem());
  const std::vector<char> counted = users_who_may_gain(counting, run.best(), budget);
  const auto hopeful = static_cast<int>(std::ranges::count(counted, 1));
  if (hopeful == run.score().accepted) {
    return hopeful;
  }
  Relaxation relaxation(counting, counted, run.best());
  const auto most = [&] { return whole_users(std::min<double>(hopeful, relaxation.bound())); };
  converge(relaxation, {0, most_effort}, run.workers(), budget, [&] {
    return most() > run.score().accepted && relaxation.slack() > kLeastCountSlack &&
           (relaxation.slack() > 1 ||
            most() > whole_users(relaxation.estimate() - relaxation.slack() - kCountPrecision));
  });
  return most();
}

void prove_count_bounds(Run& run, double most_effort, const Budget& budget) {
  const Problem& problem = run.problem();
  const int most = most_admitted(run, most_effort, budget);
  run.prove_most_admitted(most);
  prove_most_weight(run, most_effort, budget);
  const Score& score = run.score();
  if (run.gap_closed() || !(score.worth > kLeastTellingWorth * score.energy * score.accepted)) {
    return;
  }
  // The LP admits a part of one more user than any plan can. Taking the same amount off every
  // user's worth, and crediting it for whole users, removes the gain from that part.
  const double least_worth = std::ranges::min(problem.users, {}, &Problem::User::worth).worth;
  KeptLp last;
  for (const double energies : kEnergiesKept) {
    const double discount = least_worth - energies * score.energy / score.accepted;
    if (discount > 0 && !budget.spent() && is_on(Mechanism::discounted_bounds)) {
      MechanismCall call(Mechanism::discounted_bounds);
      const double before = run.bound_at_same_count();
      const auto discounted = std::make_shared<const Problem>(
          revalued(problem, 1, [&](const Problem::User& user) { return user.worth - discount; }));
      Relaxation relaxation(*discounted, users_who_may_gain(*discounted, run.best(), budget),
                            run.best(), last.get());
      converge(relaxation, {kDiscountedSlack, most_effort}, run.workers(), budget);
      if (waking_weighs(score) && uses(Mechanism::cutsets)) {
        tighten(relaxation, {kDiscountedSlack, most_effort}, run.workers(), budget);
      }
      run.prove_discounted({discount, relaxation.bound()});
      call.gains(run.bound_at_same_count() < before);
      // The bound at a count is convex in the discount, and least where the LP admits that many.
      if (admitted_in(relaxation.lp()) < score.accepted) {
        return;
      }
      last = {discounted, relaxation.lp()};
    }
  }
}

}  // namespace jsrin
