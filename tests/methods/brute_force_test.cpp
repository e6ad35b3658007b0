#include "helpers/brute_force.hpp"

#include <gtest/gtest.h>

#include "helpers/milp.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"

namespace jsrin::testing {
namespace {

void expect_proven(const Plan& plan, const Optimum& optimum) {
  const double objective = plan.totals.value().alpha * optimum.weight - optimum.energy;
  EXPECT_NEAR(objective_of(plan), objective, tolerance_of(plan));
  EXPECT_GE(plan.bound.value(), objective - tolerance_of(plan));
  EXPECT_EQ(plan.status, "optimal");
}

TEST(BruteForce, AgreesWithExactAndTheRouteModel) {
  for_each_model(3, kTiny, [](const Instance& instance) {
    const Optimum optimum = brute_force(instance);
    expect_proven(solve_with(instance, Method::exact), optimum);
    expect_proven(solve_by_milp(instance), optimum);
  });
}

TEST(BruteForce, AgreesWithThePaperModel) {
  // HiGHS needs seconds for this model on five nodes.
  for_each_small_instance(2, kTinier, [](const Instance& instance) {
    expect_proven(solve_with(instance, Method::paper_milp), brute_force(instance));
  });
}

TEST(BruteForce, AgreesWithCloudOnly) {
  for_each_model(3, kTiny, [](const Instance& instance) {
    InstanceData data = instance.data();
    for (Node& node : data.nodes) {
      // One that is always on must still be paid for.
      node.capacity =
          node.cloud ? node.capacity : std::min(node.capacity, node.always_on ? 1e-12 : 0);
    }
    expect_proven(solve_with(instance, Method::cloud_only), brute_force(Instance(data)));
  });
}

TEST(BruteForce, AgreesWhenFiguresStandForUnlimitedOrForbidden) {
  for (std::uint64_t seed = 1; seed <= 5; ++seed) {
    SCOPED_TRACE(seed);
    InstanceData data = small_instance("uneven-floors", seed, kTiny).data();
    data.nodes[0].capacity = 1e6;
    data.links[0].capacity = 1e6;
    data.links[1].energy = 1e4;
    data.nodes[2].activation = 1e6;
    const Optimum optimum = brute_force(Instance(data));
    data.nodes[0].capacity = 1e25;
    data.links[0].capacity = 1e25;
    data.links[1].energy = 1e20;
    data.nodes[2].activation = 1e20;
    for (const Plan& plan :
         {solve_by_milp(Instance(data)), solve_with(Instance(data), Method::paper_milp),
          solve_with(Instance(data), Method::exact)}) {
      EXPECT_NEAR(objective_of(plan), 1000 * optimum.weight - optimum.energy, 0.1);
      EXPECT_EQ(plan.status, "optimal");
    }
  }
}

}  // namespace
}  // namespace jsrin::testing
