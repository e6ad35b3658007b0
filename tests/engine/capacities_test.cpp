// The solvers read costs from the table alone. So they heed a fixed cost on a link's row, although
// no instance can state one.

#include <gtest/gtest.h>

#include "helpers/solving.hpp"
#include "ledger/ledger.hpp"
#include "solvers/bound/bound.hpp"
#include "solvers/exact/decomposition.hpp"
#include "solvers/formulations/milp_methods.hpp"

namespace jsrin {
namespace {

constexpr double kLinkActivation = 25;
constexpr unsigned kSleepyLinks = 2;

Problem with_sleepy_links(const Instance& instance) {
  Problem problem(instance);
  for (int link = 0; link < static_cast<int>(kSleepyLinks); ++link) {
    problem.capacities[problem.bandwidth_of(link)].fixed_cost =
        kLinkActivation / problem.scale.energy;
    problem.wakeable_count = problem.bandwidth_of(link) + 1;
  }
  return problem;
}

/// By trying each choice of those links as an ordinary instance.
double best_objective(const Instance& instance) {
  double best = 0;
  for (unsigned awake = 0; awake < 1U << kSleepyLinks; ++awake) {
    InstanceData data = instance.data();
    data.alpha = instance.alpha();
    double activation = 0;
    for (unsigned link = 0; link < kSleepyLinks; ++link) {
      const bool is_awake = ((awake >> link) & 1U) != 0;
      data.links[link].capacity *= is_awake ? 1 : 0;
      activation += is_awake ? kLinkActivation : 0;
    }
    const Plan plan = testing::solve_with(Instance(std::move(data)), Method::exact);
    best = std::max(best, testing::objective_of(plan) - activation);
  }
  return best;
}

TEST(Capacities, TheProofTheMilpAndTheBoundHeedAFixedCostOnAnyRow) {
  testing::for_each_small_instance(1, {.nodes = 4, .users = 5}, [](const Instance& instance) {
    const Problem problem = with_sleepy_links(instance);
    const double optimum = best_objective(instance) / problem.scale.energy;
    const double tolerance = 1e-3 + 1e-12 * optimum;
    const SolveOptions options{.threads = 1};

    jsrin::Run proof(problem, options);
    Decomposition(proof).advance(Budget(proof, 1), kInfinity);
    jsrin::Run milp(problem, options);
    solve_route_model(milp);
    for (const jsrin::Run* run : {&proof, &milp}) {
      EXPECT_NEAR(run->score().objective(), optimum, tolerance);
      EXPECT_NEAR(run->bound(), optimum, tolerance);
    }

    const Budget budget(proof, 1);
    Relaxation relaxation(problem, users_who_may_gain(problem, proof.best(), budget), proof.best());
    converge(relaxation, {1e-5, 1e7}, one_thread(), budget);
    EXPECT_GE(relaxation.bound(), optimum - tolerance);
  });
}

TEST(Capacities, TheLedgerPaysAFixedCostOnceAndGetsItBack) {
  const Problem problem = with_sleepy_links(Instance(InstanceData{
      .alpha = 100,
      .nodes = {{.id = "home"}, {.id = "dc", .capacity = 9, .cloud = true}, {.id = "other"}},
      .links = {{"home", "dc", 9}, {"other", "dc", 9}},
      .slices = {{"all"}},
      .users = {{"one", "all", "home", 1}, {"two", "all", "home", 1}}}));
  Solution solution = empty_solution(problem);
  Ledger ledger(problem, solution);
  const Route route{{0, kNone, 0}, {1, 0, problem.users[0].work}};
  const double unit = problem.scale.energy;
  EXPECT_DOUBLE_EQ(ledger.admit(0, route) * unit, 100 - kLinkActivation);
  EXPECT_DOUBLE_EQ(ledger.admit(1, route) * unit, 100);
  EXPECT_DOUBLE_EQ(ledger.reject(0) * unit, -100);
  EXPECT_DOUBLE_EQ(ledger.reject(1) * unit, kLinkActivation - 100);
}

}  // namespace
}  // namespace jsrin
