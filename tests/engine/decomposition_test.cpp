#include "solvers/exact/decomposition.hpp"

#include <gtest/gtest.h>

#include "helpers/milp.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/generate.hpp"
#include "jsrin/io.hpp"
#include "solvers/baselines/water_filling.hpp"
#include "solvers/finish/to_plan.hpp"

namespace jsrin {
namespace {

using testing::objective_of;
using testing::tolerance_of;

/// Starts from a poor plan, so that a part pruned wrongly is not hidden by the search's good one.
void expect_same_as_milp(const Instance& instance) {
  const Problem problem(instance);
  const Plan reference = testing::solve_by_milp(instance);
  const double tolerance = tolerance_of(reference);
  const SolveOptions options{.threads = 1};
  // What only a long proof would reach.
  const std::optional<Rigour> eager = Rigour{
      .wide_part = 0.1, .expansions_between_dives = 2, .expansions_per_node_before_paying = 1};
  for (const auto& [from_nothing, rigour] :
       {std::pair{true, std::optional<Rigour>()}, {false, std::nullopt}, {true, eager}}) {
    jsrin::Run run(problem, options);
    if (!from_nothing) {
      run.offer(water_filling(problem, run.watch()).solution);
    }
    Decomposition decomposition(run, rigour);
    for (const double effort : {1e5, 1e6, 1e7, kInfinity}) {
      decomposition.advance(Budget(run, 1), effort);
      EXPECT_GE((run.bound() - problem.standing_energy) * problem.scale.energy,
                objective_of(reference) - tolerance);
    }
    // It only bounds the servers and supplies that several groups fill.
    if (problem.group_count() == 1 || (!problem.has_servers() && problem.kind_count() == 0)) {
      const Plan plan = to_plan(run);
      EXPECT_EQ(plan.status, "optimal");
      EXPECT_NEAR(objective_of(plan), objective_of(reference), tolerance);
    }
  }
}

TEST(Decomposition, AgreesWithTheMilpOnManySlices) {
  testing::for_each_model(1, {.nodes = 5, .users = 6}, expect_same_as_milp);
}

TEST(Decomposition, AgreesWithTheMilpOnCrowdedSlices) {
  testing::for_each_model(1, {.nodes = 5, .users = 8, .slices = 2}, expect_same_as_milp);
}

TEST(Decomposition, KeepsAPlanWhoseSharesAllLieOnThresholds) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    InstanceData data{.alpha = 1000,
                      .nodes = {{"edge", 0}, {.id = "dc", .capacity = 1000, .cloud = true}},
                      .links = {{.from = "edge", .to = "dc", .capacity = 1000, .energy = 3}},
                      .slices = {{"a"}, {"b"}, {"c"}}};
    // All but one user of each slice fill the edge node to the brim.
    for (int user = 0; user < 9; ++user) {
      const double rate = 0.1 * (50 + random.below(100));
      data.users.push_back({std::to_string(user), data.slices[user % 3].id, "edge", rate});
      data.nodes[0].capacity += user < 6 ? rate : 0;
    }
    expect_same_as_milp(Instance(std::move(data)));
  }
}

TEST(Decomposition, GoesOnWhereTheMiddlesOfTwoRangesAddUpToTheLastDigit) {
  expect_same_as_milp(testing::small_instance("two-clouds", 27, {.nodes = 5, .users = 6}));
}

TEST(Decomposition, ClosesTheGapUnderAHugeAlpha) {
  expect_same_as_milp(testing::small_instance("huge-alpha", 1, {6, 9, 2}));
  expect_same_as_milp(testing::small_instance("huge-alpha", 121, {5, 8, 2}));
  expect_same_as_milp(testing::small_instance("huge-alpha", 24, {5, 8, 2}));
}

TEST(Decomposition, GivesTheSamePlanOnAnyNumberOfThreads) {
  const Problem problem(generate({.users = 15}));
  std::vector<std::string> plans;
  for (const int threads : {1, 3}) {
    const SolveOptions options{.threads = threads};
    jsrin::Run run(problem, options);
    run.offer(water_filling(problem, run.watch()).solution);
    Decomposition(run).advance(Budget(run, 1), kInfinity);
    Plan plan = to_plan(run);
    plan.stats = {};
    plans.push_back(to_json(plan));
  }
  EXPECT_EQ(plans[0], plans[1]);
}

TEST(Decomposition, DivesToPlansWhoseSharesAddUp) {
  const SolveOptions options{.threads = 1};
  int admitting_everyone = 0;
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    const Problem problem(generate({.users = 30, .seed = seed}));
    jsrin::Run run(problem, options);
    // From no plan, and with a small part of what the proof takes.
    Decomposition(run, Rigour{.wide_part = 0.02, .expansions_between_dives = 10})
        .advance(Budget(run, 1), 5e7);
    admitting_everyone += run.score().accepted == problem.user_count() ? 1 : 0;
  }
  EXPECT_GE(admitting_everyone, 8);
}

TEST(Decomposition, SeesWhenTheLeastSharesOfTheSlicesJustFailToAddUp) {
  // Many LPs of its three slices stop at shares that sum to 1.00005.
  const Problem problem(generate({.users = 30, .seed = 11102}));
  const SolveOptions options{.threads = 1};
  jsrin::Run run(problem, options);
  run.offer(water_filling(problem, run.watch()).solution);
  Decomposition(run).advance(Budget(run, 1), 2e9);
  ASSERT_TRUE(run.optimal());
  EXPECT_NEAR(objective_of(to_plan(run)), 25189.16, 0.01);
}

/// One waking case, which a test takes through its rounds.
struct LoneCase {
  LoneCase(const Instance& instance, double heavy_activation, Rigour rigour)
      : problem(instance), open(problem, heavy_activation, run.watch()) {
    open.set_rigour(rigour);
  }

  void survey() { open.survey(run.floor(), run.cutoff(), run.workers()); }
  std::vector<Expansion> take_steps() {
    return open.take_steps(run.floor(), run.cutoff(), run.workers());
  }
  void expand(Expansion& step) { expander.expand(step, Budget(run, 1)); }

  Problem problem;
  SolveOptions options{.threads = 1};
  jsrin::Run run{problem, options};
  Brancher brancher{problem};
  LeafExpander expander{run, brancher};
  WakingCase open;
};

TEST(WakingCase, DecidesAHeavyNodeEarlyBesideASliceWithNoUsers) {
  InstanceData data = generate({.users = 6}).data();
  data.slices.push_back({.id = "idle"});
  LoneCase lone(Instance(std::move(data)), /*heavy_activation=*/0, {.wide_part = 0.02});

  WakingCase::Cases others;
  lone.survey();
  while (!lone.open.decide_early(lone.run.floor(), others)) {
    std::vector<Expansion> steps = lone.take_steps();
    ASSERT_FALSE(steps.empty()) << "the case converged with no node decided";
    for (Expansion& step : steps) {
      lone.expand(step);
      lone.open.absorb(step);
    }
    lone.survey();
  }
  ASSERT_EQ(others.size(), 1U);
}

TEST(GroupTree, StaysUnderAnInheritedBoundUntilItRestartsWithoutOne) {
  const Problem problem(generate({.users = 6}));
  const GroupTree parent(problem, 0, 0.25, 1);
  const double worth = value_at(parent.bound(), 1);
  // It reaches the root's own bound at a share of 0.75.
  const Curve inherited{{{0.5, worth - 2, 8}, kCurveEnd}};

  const GroupTree child = parent.restart(problem, 0, inherited);
  EXPECT_EQ(value_at(child.bound(), 0.3), -kInfinity);
  EXPECT_DOUBLE_EQ(value_at(child.bound(), 0.625), worth - 1);
  EXPECT_DOUBLE_EQ(value_at(child.bound(), 1), worth);
  EXPECT_DOUBLE_EQ(value_at(child.restart(problem, 0).bound(), 0.625), worth);
}

/// Starts from `wf`'s plan with no range ever wide, and calls look(leaf before, expansion) for each
/// step.
template <class Look>
void for_each_expansion(const Instance& instance, int rounds, Look look) {
  LoneCase lone(instance, /*heavy_activation=*/kInfinity, {.wide_part = 1});
  lone.run.offer(water_filling(lone.problem, lone.run.watch()).solution);
  for (int round = 0; round < rounds; ++round) {
    lone.survey();
    for (Expansion& step : lone.take_steps()) {
      const Leaf before = step.leaf;
      lone.expand(step);
      look(before, step);
      lone.open.absorb(step);
    }
  }
}

TEST(LeafExpander, SolvesWhereABoundPeaksBelowItsLpBeforeItBranches) {
  constexpr int kRounds = 60;
  int probed = 0;
  const auto look = [&](const Leaf& before, const Expansion& step) {
    if (before.is_fractional() && step.leaves.size() == 1 && step.leaves[0].is_probed &&
        !before.is_probed) {
      ++probed;
      EXPECT_EQ(step.leaves[0].decisions, before.decisions);
      EXPECT_LT(step.leaves[0].solved_at, before.solved_at);
      EXPECT_LE(value_at(step.leaves[0].bound, step.share), value_at(before.bound, step.share));
    }
  };
  for_each_expansion(generate({.users = 30}), kRounds, look);
  EXPECT_GT(probed, 0);
}

TEST(LeafExpander, DividesARangeWhereOneMoreUserComesToFit) {
  constexpr int kRounds = 25;
  int divided = 0;
  const auto look = [&](const Leaf& before, const Expansion& step) {
    if (step.leaves.size() == 2 && step.leaves[0].decisions != before.decisions &&
        step.leaves[1].decisions == before.decisions) {
      ++divided;
      const Cut& row = *step.leaves[0].decisions->row;
      EXPECT_EQ(row.kind, Cut::Kind::below_threshold);
      EXPECT_LE(step.leaves[0].high(), row.top_share);
      EXPECT_GE(step.leaves[1].low(), row.top_share);
    }
  };
  for_each_expansion(generate({.users = 18}), kRounds, look);
  EXPECT_GT(divided, 0);
}

/// A square grid with the cloud in one corner and a few users in the opposite one.
Instance grid_with_far_users(int side) {
  InstanceData data{.alpha = 1000, .slices = {{"a", 0.2}, {"b", 0.2}}};
  Random random(1);
  for (int node = 0; node < side * side; ++node) {
    data.nodes.push_back({.id = std::to_string(node),
                          .capacity = random.uniform(15, 50),
                          .energy = random.uniform(1, 5),
                          .activation = random.uniform(1, 5),
                          .cloud = node == 0});
    for (const int earlier : {node % side > 0 ? node - 1 : -1, node - side}) {
      if (earlier >= 0) {
        data.links.push_back({.from = std::to_string(earlier),
                              .to = std::to_string(node),
                              .capacity = 150,
                              .energy = random.uniform(1, 5)});
      }
    }
  }
  for (int user = 0; user < 6; ++user) {
    data.users.push_back({.id = std::to_string(user),
                          .slice = user % 2 == 0 ? "a" : "b",
                          .node = std::to_string(side * side - 1 - user / 3),
                          .rate = random.uniform(10, 20)});
  }
  return Instance(std::move(data));
}

TEST(Decomposition, ProvesAnOptimumWherePathsCannotBeListed) {
  const Instance instance = grid_with_far_users(12);
  ASSERT_FALSE(route_model_fits(Problem(instance)));
  const Plan plan = testing::solve_with(instance, Method::exact);
  EXPECT_EQ(plan.status, "optimal");
  EXPECT_EQ(plan.assignments.size(), 6U);
}

}  // namespace
}  // namespace jsrin
