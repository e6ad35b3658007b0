#include "solvers/finish/to_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "indexed/user_index.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "model/admission_first.hpp"
#include "model/changes.hpp"
#include "model/wider_keys.hpp"
#include "solvers/finish/rejections.hpp"
#include "support/version.hpp"

namespace jsrin {
namespace {

/// A run that is out of time still gets this long to say why users were rejected.
constexpr double kGraceSeconds = 0.15;

Plan to_bare_plan(const Run& run) {
  const Problem& problem = run.problem();
  const Solution& solution = run.best();
  Plan plan{.version = format_version_of(problem.instance.data())};
  for (int slice = 0; slice < problem.slice_count() && !problem.shares_locally(); ++slice) {
    plan.shares.push_back({problem.instance.data().slices[slice].id, solution.shares[slice]});
  }
  plan.assignments.reserve(run.score().accepted);
  for (int user = 0; user < problem.user_count(); ++user) {
    if (const Route& route = solution.routes[problem.user_at[user]]; !route.empty()) {
      plan.assignments.push_back(
          to_assignment(problem, problem.instance.data().users[user], route));
    }
  }
  return plan;
}

void state_bound(const Run& run, const Totals& totals, Plan& plan) {
  const Score& score = run.score();
  // The solver's sums and the checker's round differently, so the solver's margin is carried over.
  const double margin = run.bound() - score.objective();
  // Sums of a huge worth cannot resolve the energy, and a proof is only as good as its sums.
  const double noise = kLastDigit * std::sqrt(1.0 + score.accepted) * score.worth;
  // A valid plan may pass its limits by the checker's margin, and a true bound by no more.
  // Where users are rejected, that margin is priced in their worth.
  if (!(run.gap_at(-margin - (run.score().accepted < run.problem().user_count() ? kSolutionMargin
                                                                                : kSumNoise) *
                                 score.worth) <= kCheckMargin)) {
    throw InternalError(fmt::format("the bound {} is below the objective {} of a valid plan",
                                    run.bound() * run.problem().scale.energy, totals.objective));
  }
  // A bound that is short of the objective shows an error of that size in the sums.
  const double doubt = std::max(noise, -margin);
  if (run.gap_at(doubt) > kOptimalGap) {
    plan.notes.emplace_back(
        "a user's worth is too large beside the energy for the energy to be compared; use a "
        "smaller alpha, or none with round weights and no huge costs");
  }
  const double stated = std::max(0.0, margin) + (run.gap_at(doubt) > kRounding ? doubt : 0);
  plan.bound = totals.objective + stated * run.problem().scale.energy;
  plan.gap = run.gap_at(stated);
  if (score.accepted < run.problem().user_count()) {
    const double at_same_count = std::max(0.0, run.bound_at_same_count() - score.objective());
    plan.energy_gap = std::min({*plan.gap, run.gap_at(at_same_count + doubt), 1.0});
  }
  // However little a user weighs beside the energy, an optimal plan has it if it fits for free.
  if (*plan.gap <= kOptimalGap && margin < score.least_left_out) {
    plan.status = "optimal";
  }
}

/// A plan's worth is its objective and its energy together.
double most_weight_by(const Instance& instance, double bound) {
  const double alpha = instance.alpha();
  return alpha > 0 ? (bound + most_energy(instance.data())) / alpha : kInfinity;
}

/// For users who weigh the same.
double most_users_by(const Instance& instance, double bound) {
  const double weight = instance.data().users.front().weight;
  return weight > 0
             ? std::floor(most_weight_by(instance, bound) / weight * (1 + kRounding) + kCheckMargin)
             : kInfinity;
}

/// After state_bound().
void state_weight(const Run& run, double bound, Plan& plan) {
  const Problem& problem = run.problem();
  const InstanceData& data = problem.instance.data();
  double weight = 0;
  for (int user = 0; user < problem.user_count(); ++user) {
    weight += run.best().routes[problem.user_at[user]].empty() ? 0 : data.users[user].weight;
  }
  const double by_objective = most_weight_by(problem.instance, bound);
  const double most = round_down_weight(data, std::min(run.most_weight(), by_objective));
  const bool is_reached = most <= weight * (1 + 2 * kRounding);
  plan.max_weight = is_reached ? weight : most;
  plan.weight_gap = is_reached ? 0 : 1 - weight / most;
}

}  // namespace

CheckedPlan to_checked_plan(const Run& run, const Plan* earlier) {
  Plan plan = to_bare_plan(run);
  Verdict verdict = check(run.problem().instance, plan);
  if (!verdict.valid()) {
    const Violation& first = verdict.violations.front();
    throw InternalError(fmt::format("the solver's plan breaks {} at {}: {}", first.rule,
                                    first.place, first.message));
  }
  for (std::size_t position = 0; position < plan.assignments.size(); ++position) {
    plan.assignments[position].delay = verdict.delays[position];
  }
  plan.totals = verdict.totals;
  plan.status = "feasible";
  plan.notes = run.notes();
  if (run.bound() != kInfinity) {
    state_bound(run, verdict.totals, plan);
  }
  // The limit of cloud-only plans would read as one of all plans.
  if (const auto most = run.most_admitted(); most && run.options().method != Method::cloud_only) {
    if (*most < run.score().accepted) {
      throw InternalError(fmt::format("a valid plan admits {} users, above the proven limit of {}",
                                      run.score().accepted, *most));
    }
    plan.max_accepted = *most;
    if (plan.bound && has_unequal_weights(run.problem().instance.data())) {
      state_weight(run, *plan.bound, plan);
    } else if (plan.bound) {
      plan.max_accepted = std::clamp<double>(most_users_by(run.problem().instance, *plan.bound),
                                             run.score().accepted, *most);
    }
  }
  plan.method = method_name(run.options().method);
  if (earlier != nullptr) {
    plan.changes = compare_plans(run.problem().instance, *earlier, plan);
    plan.moved = plan.changes->moved.size();
  }
  plan.stats = {.seconds = run.seconds(),
                .seed = run.options().seed,
                .threads = run.workers().count(),
                .interrupted = run.interrupted(),
                .version = release_version()};
  return {std::move(plan), std::move(verdict)};
}

void add_rejections(Run& run, Plan& plan) {
  const double start = run.seconds();
  plan.rejected = explain_rejections(run.problem(), run.best(), run.workers_for_pass(), [&] {
    return run.seconds() > start + kGraceSeconds && run.out_of_time();
  });
  plan.stats.seconds = run.seconds();
  plan.stats.interrupted = run.interrupted();
}

Plan to_plan(Run& run) {
  const std::optional<Plan>& start = run.options().start;
  Plan plan = to_checked_plan(run, start ? &*start : nullptr).plan;
  add_rejections(run, plan);
  return plan;
}

}  // namespace jsrin
