#include "jsrin/headroom.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/text.hpp"
#include "jsrin/error.hpp"
#include "ledger/salvage.hpp"
#include "solvers/finish/to_plan.hpp"
#include "solvers/replan/earlier_plan.hpp"
#include "studies/survey.hpp"
#include "studies/upgrades.hpp"

namespace jsrin {
namespace {

/// An ordinary plan of the instance, with its bound, that admits whom `start` does for less energy.
Plan presentable_plan(const Instance& instance, const Plan& start, SolveOptions options) {
  const Run::Clock::time_point began = Run::Clock::now();
  const Problem problem = pose(instance, options.method);
  options.gap.reset();
  Run run(problem, options, began);
  Solution solution = salvage(problem, EarlierPlan(problem, start).solution);
  if (can_replan(options.method)) {
    SolveOptions saving = options;
    saving.start = start;
    const Plan better = solve(Instance(with_equal_worth(instance.data())), saving);
    if (better.assignments.size() >= start.assignments.size()) {
      solution = EarlierPlan(problem, better).solution;
    }
  }
  run.impose(std::move(solution));
  if (can_replan(options.method)) {
    // The bound of `better` is for other worths of the users.
    Experience none;
    bound_plan(run, none);
  }
  return to_plan(run);
}

void validate(const Instance& instance, const HeadroomOptions& options) {
  validate_options(options.solve);
  for (const Failure& failure : options.failures) {
    require_known_places(instance, failure);
  }
  if (!options.slice.empty() && !instance.find_slice(options.slice)) {
    std::vector<std::string> slices;
    for (const Slice& slice : instance.data().slices) {
      slices.push_back(in_quotes(slice.id));
    }
    throw InputError(fmt::format("there is no slice {}; the slices are {}",
                                 in_quotes(options.slice), a_few_of(slices)));
  }
}

}  // namespace

Headroom headroom(const Instance& instance, const HeadroomOptions& given) {
  validate(instance, given);
  HeadroomOptions options = given;
  options.solve.on_progress = {};
  options.solve.move_cost.reset();
  options.solve.wake_cost = 0;
  const Plan start = std::exchange(options.solve.start, std::nullopt).value_or(Plan());

  const ServablePart part = servable_part(instance, options);
  const Instance& served = part.instance;
  if (std::ranges::none_of(served.data().users, [&](const User& user) {
        return grows_with(user.slice, options.slice);
      })) {
    throw InputError(fmt::format(
        "{} has no user whom any plan could admit, so nothing can grow",
        options.slice.empty() ? "the instance" : "the slice " + in_quotes(options.slice)));
  }
  Surveyor surveyor(options);
  const Survey survey = surveyor.run(served, {.plan = start}, false);
  const Growth& growth = survey.growth;

  // No rate may be 0, so a factor of 0 leaves out all who would grow.
  InstanceData shown =
      growth.factor > 0 ? grown(served.data(), options.slice, growth.factor) : served.data();
  std::erase_if(shown.users, [&](const User& user) {
    return growth.factor == 0 && grows_with(user.slice, options.slice);
  });
  Headroom result{.instance = Instance(std::move(shown)),
                  .factor = growth.factor,
                  .limit = growth.limit,
                  .slice = options.slice,
                  .cut_off = survey.cut_off};
  for (const User& user : instance.data().users) {
    if (!served.find_user(user.id)) {
      result.left_out.push_back(user.id);
    }
  }
  if (part.past_supplies > 0) {
    result.notes.push_back(fmt::format(
        "the nodes have too little of what the stages need for all users, so the factor and the "
        "limit hold without {} who might fit in the place of others",
        counted(part.past_supplies, "user")));
  }
  if (survey.failure) {
    const Failure& failure = options.failures[*survey.failure];
    result.failure = failure.kind + " " + failure.name;
  }
  if (surveyor.unchecked() > 0) {
    result.notes.push_back(fmt::format("the factor may not survive the {} left unchecked",
                                       counted(surveyor.unchecked(), "failure")));
  } else if (growth.factor == 0 && !surveyor.is_stopped()) {
    result.notes.emplace_back("no plan was found that admits everyone, however little the demand");
  }
  const Growth& tightest = survey.tightest_growth;
  if (!surveyor.is_stopped() && (tightest.limit < kInfinity || tightest.factor > 0)) {
    const std::vector<Shortage> shortages = surveyor.shortages(survey);
    result.bottlenecks = name_bottlenecks(survey.tightest, shortages);
    if (options.upgrades > 0) {
      result.upgrades = rank_upgrades(served, growth, shortages, options.upgrades, surveyor);
      result.together = joint_upgrade(served, growth, shortages, result.upgrades, surveyor);
    }
    // It was too far down the list of bottlenecks to be tried by itself.
    if (result.together.size() == 1) {
      result.upgrades.insert(result.upgrades.begin(), result.together.front());
      result.upgrades.resize(std::min(result.upgrades.size(), options.upgrades));
      result.together.clear();
    }
    if (options.upgrades > 0 && result.upgrades.empty() && result.together.empty() &&
        !surveyor.is_stopped()) {
      result.notes.push_back(fmt::format(
          "no upgrade was found to help, not even by doubling up to {} capacities together",
          kMostUpgradesTogether));
    }
  }
  result.plan = presentable_plan(result.instance, growth.plan, options.solve);
  result.interrupted = surveyor.is_stopped();
  return result;
}

}  // namespace jsrin
