#include <gtest/gtest.h>

#include "helpers/brute_force.hpp"
#include "helpers/mechanisms.hpp"
#include "helpers/milp.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/generate.hpp"
#include "solvers/search/search.hpp"
#include "solvers/whole_routes/route_dive.hpp"
#include "solvers/whole_routes/route_tree.hpp"

namespace jsrin {
namespace {

/// The relaxation of an instance, from a greedy plan, in a run that has no other bound.
struct WholeRoutes {
  WholeRoutes(const Instance& instance, int steps) : problem(instance), run(problem, options) {
    jsrin::Run greedy(problem, options);
    Search(greedy).start_from(empty_solution(problem));
    run.offer(greedy.best());
    Pricers pricers(run);
    root.emplace(run).descend({steps, 0.25}, pricers, random, budget);
    root->prove(pricers, budget);
    run.prove_discounted({root->duals().discount, root->bound()});
  }

  void branch(double effort) { branch_for_bound(run, root.value(), effort, random, budget); }
  [[nodiscard]] double bound() const { return run.bound() * problem.scale.energy; }

  SolveOptions options{.threads = 1};
  Problem problem;
  jsrin::Run run;
  Budget budget{run, 1};
  Random random{1};
  std::optional<RouteRelaxation> root;
};

/// At rough duals, at good ones, and after branching. Returns whether that ends within a hundredth
/// of the energy.
bool expect_whole_routes_above(const Instance& instance, double optimum, double energy) {
  const double least = optimum - 1e-5 * energy - 1e-11 * optimum;
  if (!RouteRelaxation::covers(Problem(instance))) {
    return false;
  }
  EXPECT_GE(WholeRoutes(instance, 3).bound(), least);
  WholeRoutes relaxed(instance, 100);
  EXPECT_GE(relaxed.bound(), least);
  relaxed.branch(5e6);
  EXPECT_GE(relaxed.bound(), least);
  return relaxed.bound() <= optimum + 0.01 * energy;
}

TEST(WholeRoutes, AreNeverBelowBruteForce) {
  Random random(1);
  int tight = 0;
  testing::for_each_small_instance(1, testing::kTiny, [&](const Instance& light) {
    for (const Instance& instance : {light, testing::with_heavy_activation(light, random)}) {
      const testing::Optimum optimum = testing::brute_force(instance);
      tight += expect_whole_routes_above(
                   instance, instance.alpha() * optimum.weight - optimum.energy, optimum.energy)
                   ? 1
                   : 0;
    }
  });
  EXPECT_GT(tight, 10);
}

TEST(WholeRoutes, AreNeverBelowTheMilpWhereUsersShareNodes) {
  Random random(2);
  testing::for_each_small_instance(
      1, {.nodes = 5, .users = 7, .slices = 3}, [&](const Instance& light) {
        const Instance instance = testing::with_heavy_activation(light, random);
        const Plan optimum = testing::solve_by_milp(instance);
        ASSERT_EQ(optimum.status, "optimal");
        expect_whole_routes_above(instance, testing::objective_of(optimum),
                                  testing::energy_of(optimum));
      });
}

TEST(WholeRoutes, PayInFullForALinkAndANodeThatHalfTheWorkNeeds) {
  // A flow would pay for half of each, 60 in all.
  const WholeRoutes relaxed(
      Instance({.alpha = 1000,
                .nodes = {{"home", 10}, {"next", 1000, 0, 0, 100}, {"cloud", 0, 0, 0, 0, true}},
                .links = {{"home", "next", 100, 0, 1}, {"next", "cloud", 100}},
                .slices = {{"all"}},
                .users = {{"large", "all", "home", 20}}}),
      200);
  EXPECT_NEAR(relaxed.bound(), 1000 - 120, 0.5);
}

/// Each user can leave its own node only with 0.55 of the link, so one node must wake.
Instance with_rivals_for_a_share() {
  return Instance(
      {.alpha = 10'000,
       .nodes = {{"a", 1000, 0, 0, 500}, {"b", 1000, 0, 0, 300}, {"cloud", 1e6, 0, 0, 0, true}},
       .links = {{"a", "cloud", 100}, {"b", "cloud", 100}},
       .slices = {{"a", 0.3}, {"b", 0.3}},
       .users = {{"a", "a", "a", 55}, {"b", "b", "b", 55}}});
}

TEST(WholeRoutes, SeeThatNotEverySliceCanHaveTheShareThatItsUserNeeds) {
  WholeRoutes relaxed(with_rivals_for_a_share(), 500);
  // At best it counts 120, since the second slice may have its 0.55 for 60% of the time.
  EXPECT_LT(relaxed.bound(), 20'000 - 60);
  relaxed.branch(1e7);
  EXPECT_NEAR(relaxed.bound(), 20'000 - 300, 15);
}

TEST(WholeRoutes, LeadToTheSharesThatLetTheDearerNodeSleep) {
  WholeRoutes relaxed(with_rivals_for_a_share(), 500);
  ASSERT_EQ(relaxed.run.score().energy * relaxed.problem.scale.energy, 800);
  dive_for_plans(relaxed.run, relaxed.root.value(), 1e7, relaxed.random, relaxed.budget);
  EXPECT_EQ(relaxed.run.score().accepted, 2);
  EXPECT_EQ(relaxed.run.score().energy * relaxed.problem.scale.energy, 300);
}

TEST(WholeRoutes, NarrowTheGapWhereANodeHoldsAboutOneUser) {
  const Instance instance =
      generate({.nodes = 200,
                .users = 190,
                .set = {{"capacity_scale", 1.5}, {"node.activation_scale", 30}}});
  const Plan plan = solve(instance, {.threads = 2});
  const testing::Without without(Mechanism::whole_routes);
  const Plan by_flow = solve(instance, {.threads = 2});
  EXPECT_LT(plan.gap.value(), 0.7 * by_flow.gap.value());
  EXPECT_GE(plan.bound.value(), testing::objective_of(by_flow));
}

}  // namespace
}  // namespace jsrin
