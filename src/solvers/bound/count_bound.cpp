#include "solvers/bound/count_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "indexed/derived.hpp"
#include "model/admission_first.hpp"
#include "solvers/bound/bound.hpp"
#include "support/mechanisms.hpp"

namespace jsrin {
namespace {

/// In users. The count's LP goes on while its bound may come this near a lower whole number.
constexpr double kCountPrecision = 0.02;
/// In users. With no more slack than this, the LP is solved.
constexpr double kLeastCountSlack = 1e-3;
/// With less worth than this many typical energies, packing one more user in may not pay.
constexpr double kLeastWorthForCount = 4;
/// A discount leaves a user between so many typical energies, which are tried in such steps.
constexpr double kFewestEnergiesKept = 2;
constexpr double kMostEnergiesKept = 1000;
constexpr double kFallingStep = 0.5;
constexpr double kRisingStep = 4;
/// A smaller discount is tried if the LP admits so many users fewer than the plan, and a larger one
/// if it could gain this part of the energy.
constexpr double kLeastShortfall = 0.5;
constexpr double kLeastGainPart = 1e-3;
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

/// Whatever users a plan admits, one admits them with no more.
double most_energy_in(const Problem& problem) {
  double energy = problem.move_cost * problem.user_count();
  for (int capacity = 0; capacity < problem.capacity_count(); ++capacity) {
    const Capacity& row = problem.capacities[capacity];
    const double load =
        capacity < problem.wakeable_count ? problem.most_loads[capacity] : problem.total_rate;
    energy += row.activation(row.servers) + row.unit_cost * std::min(row.size, load);
  }
  return energy;
}

void prove_with(Run& run, Discounted& discounted, const WakingLp* earlier, double most_effort,
                const Budget& budget) {
  if (discounted.discount <= 0 || budget.spent()) {
    return;
  }
  MechanismCall call(Mechanism::discounted_bounds);
  const double before = run.bound_at_same_count();
  const Problem& problem = *discounted.kept.problem;
  Relaxation relaxation(problem, users_who_may_gain(problem, run.best(), budget), run.best(),
                        earlier);
  converge(relaxation, {kDiscountedSlack, most_effort}, run.workers(), budget);
  if (waking_weighs(run.score()) && uses(Mechanism::cutsets)) {
    tighten(relaxation, {kDiscountedSlack, most_effort}, run.workers(), budget);
  }
  run.prove_discounted({discounted.discount, relaxation.bound()});
  call.gains(run.bound_at_same_count() < before);
  discounted.kept.lp = relaxation.lp();
}

}  // namespace

int whole_users(double count) {
  return static_cast<int>(std::floor(count * (1 + kRounding) + kCheckMargin));
}

bool puts_count_first(const Run& run) {
  const std::vector<Problem::User>& users = run.problem().users;
  const Score& score = run.score();
  return score.worth > kLeastWorthForCount * score.energy &&
         std::ranges::all_of(
             users, [&](const Problem::User& user) { return user.worth == users.front().worth; });
}

CountRelaxation::CountRelaxation(Run& run, const Budget& budget)
    : run_(&run),
      counting_(std::make_unique<const Problem>(counting_problem(run.problem()))),
      counted_(users_who_may_gain(*counting_, run.best(), budget)),
      hopeful_(static_cast<int>(std::ranges::count(counted_, 1))) {}

CountRelaxation::CountRelaxation(Run& run, Relaxation root)
    : run_(&run),
      hopeful_(run.problem().user_count()),
      worth_(run.problem().most_worth),
      most_energy_(most_energy_in(run.problem())),
      relaxation_(std::move(root)) {}

bool CountRelaxation::suits_root(const Run& run) {
  return run.regime().has_slow_root && most_energy_in(run.problem()) < run.problem().most_worth;
}

int CountRelaxation::most() const {
  const double bound = relaxation_ ? (relaxation_->bound() + most_energy_) / worth_ : kInfinity;
  return whole_users(std::min<double>(hopeful_, bound));
}

double CountRelaxation::slack() const {
  return relaxation_.value().slack() / worth_;
}

double CountRelaxation::estimate() const {
  return (relaxation_.value().estimate() + most_energy_) / worth_;
}

void CountRelaxation::converge_while(const std::function<bool()>& go_on, double most_effort,
                                     const Budget& budget) {
  if (!relaxation_) {
    relaxation_.emplace(*counting_, counted_, run_->best());
  } else if (budget.spent() || !go_on()) {
    return;
  }
  converge(*relaxation_, {0, most_effort}, run_->workers(), budget, go_on);
}

int CountRelaxation::most_admitted(double most_effort, const Budget& budget) {
  const auto may_fall = [&] {
    return most() > run_->score().accepted && slack() > kLeastCountSlack &&
           (slack() > 1 || most() > whole_users(estimate() - slack() - kCountPrecision));
  };
  if (most() > run_->score().accepted) {
    converge_while(may_fall, most_effort, budget);
  }
  return most();
}

const WakingLp& CountRelaxation::settled(double most_effort, const Budget& budget) {
  converge_while([&] { return slack() > kCountPrecision; }, most_effort, budget);
  return relaxation_.value().lp();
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

Discounted::Discounted(const Run& run, double energies_kept) : energies(energies_kept) {
  const Problem& problem = run.problem();
  const double least_worth = std::ranges::min(problem.users, {}, &Problem::User::worth).worth;
  discount = least_worth - energies * run.score().energy / std::max(1, run.score().accepted);
  if (discount > 0) {
    kept.problem = std::make_shared<const Problem>(
        revalued(problem, 1, [&](const Problem::User& user) { return user.worth - discount; }));
  }
}

void prove_discounted_bounds(Run& run, Discounted first, double most_effort, const Budget& budget) {
  const Score& score = run.score();
  if (run.gap_closed() || !(score.worth > kLeastTellingWorth * score.energy * score.accepted) ||
      !is_on(Mechanism::discounted_bounds)) {
    return;
  }
  Discounted last = std::move(first);
  if (!last.kept.lp) {
    prove_with(run, last, nullptr, most_effort, budget);
  }
  // The bound at a count is convex in the discount, and least where the LP admits that many.
  const auto excess = [&] {
    return last.kept.lp ? admitted_in(*last.kept.lp) - score.accepted : score.accepted;
  };
  const bool rises = excess() < -kLeastShortfall;
  const auto is_worth_a_step = [&] {
    return rises ? excess() < -kLeastShortfall && last.energies < kMostEnergiesKept
                 : excess() * last.energies > kLeastGainPart * score.accepted &&
                       last.energies > kFewestEnergiesKept;
  };
  while (is_worth_a_step() && !budget.spent()) {
    Discounted next(run, last.energies * (rises ? kRisingStep : kFallingStep));
    if (rises && next.discount <= 0) {
      return;
    }
    prove_with(run, next, last.kept.get(), most_effort, budget);
    last = std::move(next);
  }
}

}  // namespace jsrin
