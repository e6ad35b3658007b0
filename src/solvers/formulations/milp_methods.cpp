#include "solvers/formulations/milp_methods.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "linear/highs.hpp"
#include "linear/scaled_model.hpp"
#include "model/admission_first.hpp"
#include "solvers/baselines/water_filling.hpp"
#include "solvers/formulations/formulation.hpp"

namespace jsrin {
namespace {

/// Up to this worth, in typical users' energies, what the integrality tolerance gains in admission
/// is far below the gap that "optimal" allows.
constexpr double kLargestHarmlessWorth = 256;

/// Of the most that a model may spend. HiGHS cannot tell plans apart that spend less.
constexpr double kLeastResolvedPart = 1e-3;
/// In typical users' energies. Beside the worths, HiGHS cannot tell plans apart that spend less.
constexpr double kLeastEnergyBesideWorth = 1e-3;

/// Rules out what alone would spend more than `budget`. A price that stands for "forbidden" would
/// otherwise set the objective's scale, and every real price would vanish in the tolerance.
void limit_spending(LinearModel& model, double budget) {
  for (LinearModel::Variable& variable : model.variables) {
    if (-variable.gain * variable.upper > 2 * budget) {
      const double most = 2 * budget / -variable.gain;
      variable.upper = variable.integer ? std::floor(std::max(0.0, most)) : most;
    }
  }
}

class MipDriver {
 public:
  MipDriver(Run& run, Formulation formulation) : run_(&run), formulation_(std::move(formulation)) {
    for (std::size_t user = 0; user < formulation_.choices.size(); ++user) {
      const double worth = run.problem().users[user].worth;
      if ((!formulation_.choices[user].empty() || formulation_.admitted[user] != kNone) &&
          worth > 0) {
        total_worth_ += worth;
        largest_worth_ = std::max(largest_worth_, worth);
        least_worth_ = std::min(least_worth_, worth);
      }
    }
    most_worth_ = total_worth_;
  }

  void solve() {
    run_->prove(most_worth_);
    const double own_bound = run_->bound();
    solve_in_stages();
    if (run_->bound() <
        run_->score().objective() - std::max(wanted_gap(), kSolutionMargin * run_->score().worth)) {
      run_->retract_to(own_bound);
      run_->note("HiGHS gave a bound below a valid plan, so its bounds are left out");
    }
  }

 private:
  void solve_in_stages() {
    if (largest_worth_ <= kLargestHarmlessWorth) {
      const double known = run_->bound();
      maximise_objective();
      if (run_->score().energy == 0 || run_->score().energy > kLeastEnergyBesideWorth) {
        return;
      }
      run_->retract_to(known);
    }
    maximise_worth();
    if (!minimise_energy() || run_->score().worth < most_worth_ * (1 - kTermNoise)) {
      maximise_objective();
    }
  }

  void maximise_objective() {
    if (run_->finished()) {
      return;
    }
    LinearModel model = formulation_.model;
    limit_spending(model, most_worth_ - run_->score().objective());
    solve_stage(std::move(model), wanted_gap(), std::identity());
  }

  void maximise_worth() {
    const auto reached = [&](double worth) {
      return run_->score().worth >=
             worth - std::min(2 * kIntegerTolerance * largest_worth_, least_worth_ / 2);
    };
    if (!reached(most_worth_) && !run_->finished()) {
      LinearModel model = formulation_.model;
      for (LinearModel::Variable& variable : model.variables) {
        variable.gain = std::max(0.0, variable.gain);
      }
      // Until the last step a bound is good only to the tolerance, and that is a lot of energy.
      const double margin = kIntegerTolerance * largest_worth_;
      const MipResult result =
          solve_stage(std::move(model), 0.1 * margin, [&](double bound) { return bound + margin; });
      most_worth_ = std::min(most_worth_, result.bound);
    }
    most_worth_ = round_down_worth(most_worth_ + kIntegerTolerance * largest_worth_);
  }

  /// A worth that no plan exceeds, given one that is true but for HiGHS's tolerance. Worths come in
  /// steps, so if there is no room for a further step, only their deviations from it can add.
  [[nodiscard]] double round_down_worth(double most) const {
    const Problem& problem = run_->problem();
    const double step =
        problem.instance.alpha() * weight_step(problem.instance.data()) / problem.scale.energy;
    double deviations = 0;
    for (const Problem::User& user : problem.users) {
      const double deviation = std::abs(std::remainder(user.worth, step));
      deviations += deviation > kLastDigit * user.worth ? deviation : 0;
    }
    const double reached = run_->score().worth;
    // The total comes in last: it has no margin, so rounding could hide a step that it just allows.
    const bool has_further_step = most >= reached + step - deviations;
    return std::min({most, total_worth_, has_further_step ? kInfinity : reached + deviations});
  }

  /// A plan that admits less than the best plan's objective cannot beat it, and no other is better
  /// than the most worth less the least energy. That closes the gap if admission does come first.
  /// Returns whether the least energy is proven.
  bool minimise_energy() {
    if (run_->finished()) {
      return false;
    }
    for (const double known = run_->bound();; run_->retract_to(known)) {
      const double budget = spending_limit();
      const bool finished = minimise_energy_within(budget);
      // Prices near the first limit have drowned those of a plan that spends so much less.
      if (spending_limit() == 0 || spending_limit() > kLeastResolvedPart * budget) {
        return finished;
      }
    }
  }

  /// What a plan that beats the best one can spend.
  [[nodiscard]] double spending_limit() const {
    return most_worth_ - run_->score().worth + run_->score().energy;
  }

  bool minimise_energy_within(double budget) {
    const double objective = run_->score().objective();
    LinearModel model = formulation_.model;
    LinearModel::Row admission{objective, kInfinity};
    for (int position = 0; position < std::ssize(model.variables); ++position) {
      if (double& gain = model.variables[position].gain; gain > 0) {
        admission.terms.push_back({position, std::exchange(gain, 0)});
      }
    }
    model.add_row(std::move(admission));
    limit_spending(model, budget);
    const auto to_objective = [&](double bound) { return most_worth_ + bound; };
    return solve_stage(std::move(model), wanted_gap(), to_objective).finished;
  }

  /// Half, because the gap shrinks with the best plan's energy.
  [[nodiscard]] double wanted_gap() const {
    return (run_->cutoff() - run_->score().objective()) / 2;
  }

  /// `to_objective` turns a bound of this stage's model into one of the problem.
  MipResult solve_stage(LinearModel model, double gap,
                        const std::function<double(double)>& to_objective) {
    const ScaledModel scaled(std::move(model));
    if (run_->out_of_time()) {
      return {};
    }
    std::vector<double> last_offered;
    const auto offer = [&](const std::vector<double>& values) {
      if (!values.empty() && values != last_offered) {
        last_offered = values;
        std::vector<double> polished = scaled.polish(values, [&] { return run_->out_of_time(); });
        run_->offer(formulation_.decode(run_->problem(), scaled.to_original(std::move(polished))));
      }
    };
    const auto prove = [&](double bound) { run_->prove(to_objective(bound)); };
    MipResult result =
        solve_mip(scaled.resolvable(),
                  {.absolute_gap = gap,
                   .seconds = run_->seconds_left(),
                   .start = scaled.to_scaled(formulation_.encode(run_->problem(), run_->best())),
                   .should_stop = [&] { return run_->finished(); },
                   .on_solution = offer,
                   .on_bound = prove});
    offer(result.values);
    // The best plan solves every stage, so "infeasible" is a numerical failure and proves nothing.
    if (result.bound == -kInfinity) {
      return {};
    }
    prove(result.bound);
    return result;
  }

  Run* run_;
  Formulation formulation_;
  double total_worth_ = 0;  ///< of the users who have a route
  double most_worth_ = 0;   ///< no plan that matters admits more
  double largest_worth_ = 0;
  double least_worth_ = kInfinity;
};

}  // namespace

void solve_route_model(Run& run) {
  if (std::optional<Formulation> routes = try_to_formulate_routes(run.problem(), run.watch())) {
    MipDriver(run, std::move(*routes)).solve();
  }
}

void solve_paper_model(Run& run) {
  Listing paths = list_paths_for_paper(run.problem());
  // Left to itself, HiGHS may find no plan at all for this model within a time limit.
  run.offer(water_filling(run.problem(), run.watch()).solution);
  if (auto paper = try_to_formulate_paper(run.problem(), std::move(paths), run.watch())) {
    MipDriver(run, std::move(*paper)).solve();
  }
}

bool route_model_fits(const Problem& problem, Watch watch, std::size_t most_hops) {
  return list_routes(problem, std::move(watch), most_hops).has_value();
}

}  // namespace jsrin
