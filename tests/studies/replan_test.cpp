#include <gmock/gmock.h>

#include "helpers/brute_force.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/error.hpp"
#include "jsrin/generate.hpp"
#include "jsrin/io.hpp"
#include "model/resources.hpp"
#include "solvers/finish/to_plan.hpp"
#include "solvers/formulations/milp_methods.hpp"
#include "solvers/replan/earlier_plan.hpp"
#include "studies/networks.hpp"

namespace jsrin::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

/// Other rates and prices, one user who has left, and one who is new.
Instance changed(const Instance& instance, Random& random) {
  InstanceData data = instance.data();
  for (User& user : data.users) {
    user.rate *= random.uniform(0.6, 1.5);
  }
  for (Node& node : data.nodes) {
    node.energy *= random.uniform(0.3, 2);
  }
  // The brute force does not guess which cell a user who has left kept awake.
  if (!has_access(data)) {
    data.users.front().id = "newcomer";
  }
  // The brute force must weigh admission against the costs as the plan does.
  data.alpha = Instance(data).alpha();
  return Instance(data);
}

double net_objective(const Plan& plan, const ChangeCosts& costs) {
  const Changes& changes = plan.changes.value();
  return objective_of(plan) - costs.wake * static_cast<double>(changes.woken.size()) -
         costs.move * static_cast<double>(changes.moved.size() + changes.dropped.size());
}

Plan replan_by_milp(const Instance& instance, const ChangeCosts& costs) {
  const Problem problem(instance);
  const Problem costed =
      with_change_costs(problem, EarlierPlan(problem, costs.earlier),
                        costs.move / problem.scale.energy, costs.wake / problem.scale.energy);
  const SolveOptions options{.start = costs.earlier};
  Run run(problem, options);
  Run costed_run(run, costed, 1);
  solve_route_model(costed_run);
  run.impose(costed_run.best());
  return to_plan(run);
}

TEST(Replanning, MatchesABruteForceThatCountsTheChanges) {
  Random random(1);
  int stayed_at_a_price = 0;
  for_each_model(2, kTinier, [&](const Instance& before) {
    const Instance after = changed(before, random);
    const ChangeCosts costs{solve_with(before, random.chance(0.5) ? Method::exact : Method::random),
                            random.uniform(0, 80), random.chance(0.5) ? random.uniform(0, 60) : 0};
    const Optimum best = brute_force(after, costs);
    const Optimum free = brute_force(after);
    const double net = after.alpha() * best.weight - best.energy;
    const double tolerance = 1e-4 * (1 + best.energy) + 1e-13 * std::abs(net);
    for (const Method method : {Method::exact, Method::search}) {
      const Plan plan = solve(after, {.method = method,
                                      .start = costs.earlier,
                                      .move_cost = costs.move,
                                      .wake_cost = costs.wake});
      EXPECT_NEAR(net_objective(plan, costs), net, tolerance) << method_name(method);
      EXPECT_GE(plan.bound.value(), after.alpha() * free.weight - free.energy - tolerance);
      stayed_at_a_price += plan.status == "feasible" ? 1 : 0;
    }
    EXPECT_NEAR(net_objective(replan_by_milp(after, costs), costs), net, tolerance);
  });
  EXPECT_GT(stayed_at_a_price, 10);
}

/// The user is served at "near" for 20, and then "far" comes to cost 12 in all.
struct Bargain {
  InstanceData data = two_ways();
  Plan earlier = solve(Instance(data));

  Plan replan(double move_cost, double wake_cost) {
    data.nodes[kFar].energy = 0.2;
    return solve(Instance(data),
                 {.start = earlier, .move_cost = move_cost, .wake_cost = wake_cost});
  }
};

TEST(Replanning, MovesOnlyIfTheSavingIsAboveTheCosts) {
  const Plan moved = Bargain().replan(4, 3.9);
  EXPECT_NEAR(energy_of(moved), 12, 1e-9);
  EXPECT_THAT(moved.changes.value().moved, ElementsAre("u"));
  EXPECT_THAT(moved.changes.value().woken, ElementsAre("far"));
  EXPECT_EQ(moved.status, "optimal");

  const Plan stayed = Bargain().replan(4, 4.1);
  EXPECT_NEAR(energy_of(stayed), 20, 1e-9);
  EXPECT_THAT(stayed.changes.value().moved, IsEmpty());
  EXPECT_NEAR(stayed.gap.value(), 8.0 / 20, 1e-5);
}

TEST(Replanning, NamesWhoIsDroppedAndKeepsThatInTheFile) {
  Bargain bargain;
  bargain.data.users[0].rate = 1000;
  const Plan plan = parse_plan(to_json(bargain.replan(1, 0)));
  EXPECT_THAT(plan.changes.value().dropped, ElementsAre("u"));
  EXPECT_EQ(plan.moved, 0U);
}

TEST(Replanning, PutsAdmissionBeforeTheCostsUnlessThereIsAnAlpha) {
  InstanceData data = two_ways();
  data.users[0].rate = 20;
  const SolveOptions options{.start = solve(Instance(data)), .move_cost = 1e6, .wake_cost = 1e6};
  data.users.push_back({"v", "s", "home", 10});
  EXPECT_EQ(solve(Instance(data), options).assignments.size(), 2U);
  data.alpha = 1000;
  EXPECT_EQ(solve(Instance(data), options).assignments.size(), 1U);
}

TEST(Replanning, RefusesCostsThatItCannotHonour) {
  const Instance instance(two_ways());
  const Plan start = solve(instance);
  EXPECT_THROW(solve(instance, {.move_cost = 1}), InputError);
  EXPECT_THROW(solve(instance, {.start = start, .move_cost = -1}), InputError);
  EXPECT_THROW(solve(instance, {.start = start, .wake_cost = NAN}), InputError);
  EXPECT_THROW(solve(instance, {.method = Method::wf, .start = start, .move_cost = 1}), InputError);
}

TEST(Replanning, MovesFewUsersAfterASmallChangeAndRepeats) {
  InstanceData data = generate({.nodes = 40, .users = 600, .preset = "metro"}).data();
  const Plan earlier = solve(Instance(data), {.gap = 0.05});
  for (std::size_t user = 0; user < data.users.size(); user += 100) {
    data.users[user].rate *= 1.05;
  }
  const SolveOptions options{.start = earlier, .move_cost = 0.3};
  const Plan plan = solve(Instance(data), options);
  EXPECT_EQ(plan.assignments.size(), earlier.assignments.size());
  EXPECT_LE(energy_of(plan), 1.01 * energy_of(earlier));
  const double saving = std::max(0.0, energy_of(earlier) - energy_of(plan));
  EXPECT_LE(static_cast<double>(plan.moved.value()), 18 + saving / 0.3);
  EXPECT_EQ(solve(Instance(data), options).changes.value().moved, plan.changes.value().moved);
}

}  // namespace
}  // namespace jsrin::testing
