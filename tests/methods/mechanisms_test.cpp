#include "helpers/mechanisms.hpp"

#include <gtest/gtest.h>

#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"

namespace jsrin {
namespace {

using testing::energy_of;
using testing::objective_of;
using testing::solve_with;
using testing::tolerance_of;
using testing::Without;

TEST(Mechanisms, NoneIsNeededForATrueProof) {
  for (const char* kind : {"sleep", "overload"}) {
    const Instance instance = testing::small_instance(kind, 1, {.nodes = 6, .users = 9});
    const Plan optimum = solve_with(instance, Method::exact);
    for (int number = 0; number < kMechanismCount; ++number) {
      SCOPED_TRACE(number);
      const Without mechanism(static_cast<Mechanism>(number));
      const Plan plan = solve_with(instance, Method::exact);
      EXPECT_EQ(plan.status, "optimal");
      EXPECT_NEAR(objective_of(plan), objective_of(optimum), tolerance_of(optimum));
    }
  }
}

// On small instances a proof follows the heuristics, and would mend whatever they got wrong.
TEST(Mechanisms, TheHeuristicsComeNearTheOptimumWithoutTheProofThatFollows) {
  double extra_energy = 0;
  int plans = 0;
  int with_fewer_users = 0;
  int unproven = 0;
  testing::for_each_model(1, {.nodes = 6, .users = 8}, [&](const Instance& instance) {
    const Plan optimum = solve_with(instance, Method::exact);
    const Without proof(Mechanism::short_proof);
    const Plan plan = solve_with(instance, Method::search);
    EXPECT_GE(plan.bound.value(), objective_of(optimum) - tolerance_of(optimum));
    ++plans;
    unproven += plan.status == "optimal" ? 0 : 1;
    if (plan.assignments.size() < optimum.assignments.size()) {
      ++with_fewer_users;
    } else if (energy_of(optimum) > 0) {
      extra_energy += energy_of(plan) / energy_of(optimum) - 1;
    }
  });
  EXPECT_GT(unproven, plans / 2);
  EXPECT_LT(with_fewer_users, plans / 4);
  EXPECT_LT(extra_energy / plans, 0.03);
}

}  // namespace
}  // namespace jsrin
