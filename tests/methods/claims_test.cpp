// What a plan claims, where the instance's figures lie many orders apart.

#include <gmock/gmock.h>

#include <cmath>

#include "helpers/milp.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/generate.hpp"
#include "jsrin/io.hpp"

namespace jsrin::testing {
namespace {

/// The two light users compete, and either fits at no energy only if the shares suit it.
Instance with_light_users(double light_weight, double energy) {
  InstanceData data{.alpha = 1000,
                    .nodes = {{.id = "busy", .capacity = 16, .energy = energy, .cloud = true},
                              {.id = "free", .capacity = 17.6, .cloud = true},
                              {.id = "small", .capacity = 3}},
                    .links = {{.from = "small", .to = "free", .capacity = 28}},
                    .slices = {{"a", 0.04}, {"b", 0.04}}};
  data.users = {
      {.id = "heavy", .slice = "b", .node = "busy", .rate = 5.5},
      {.id = "large", .slice = "a", .node = "free", .rate = 16, .weight = light_weight},
      {.id = "fits", .slice = "b", .node = "small", .rate = 11.2, .weight = light_weight}};
  return Instance(std::move(data));
}

TEST(Claims, AnOptimalPlanLeavesOutNobodyWhoFitsForFree) {
  for (const Method method : {Method::search, Method::exact}) {
    for (const double energy : {0.0, 1.0, 50.0}) {
      for (const double weight : {1e-3, 1e-6, 1e-9}) {
        SCOPED_TRACE(::testing::Message() << method_name(method) << " " << energy << " " << weight);
        const Plan plan = solve_with(with_light_users(weight, energy), method);
        EXPECT_EQ(plan.status, "optimal");
        EXPECT_EQ(plan.assignments.size(), 2U);
      }
    }
  }
}

Instance with_figures_far_apart(const Instance& instance, Random& random) {
  const auto spread = [&](double& figure, double low, double high) {
    figure *= random.chance(0.35) ? std::pow(10.0, random.uniform(low, high)) : 1;
  };
  InstanceData data = instance.data();
  for (Node& node : data.nodes) {
    spread(node.capacity, -9, 1);
    spread(node.activation, -1, 4);
  }
  for (User& user : data.users) {
    const double work = user.work.value_or(user.rate);
    spread(user.rate, -11, 0.5);
    if (!user.chain) {
      spread(user.work.emplace(work), -10, 1);
      continue;
    }
    for (Stage& stage : *user.chain) {
      spread(stage.work, -10, 1);
    }
  }
  return Instance(std::move(data));
}

TEST(Claims, NoMilpStatesABoundBelowAValidPlan) {
  Random random(1);
  for_each_model(2, kTiny, [&](const Instance& plain) {
    const Instance instance = with_figures_far_apart(plain, random);
    const Plan best = solve_with(instance, Method::search);
    const double least = objective_of(best) - tolerance_of(best);
    if (best.version == 1) {
      EXPECT_GE(solve_with(instance, Method::paper_milp).bound.value(), least);
    }
    EXPECT_GE(solve_by_milp(instance).bound.value(), least);
  });
}

TEST(Claims, ThePapersModelWakesNoNodeForNobody) {
  const Instance instance(InstanceData{
      .alpha = 1000,
      .nodes = {{.id = "dc", .capacity = 93, .cloud = true},
                {.id = "speck", .capacity = 1.5e-6, .activation = 300}},
      .links = {{.from = "speck", .to = "dc", .capacity = 13}},
      .slices = {{"all"}},
      .users = {{.id = "one", .slice = "all", .node = "speck", .rate = 15},
                {.id = "two", .slice = "all", .node = "speck", .rate = 15, .work = 105.5}}});
  const Plan plan = solve_with(instance, Method::paper_milp);
  EXPECT_EQ(objective_of(plan), 0);
  EXPECT_EQ(plan.status, "optimal");
}

double weight_of(const Instance& instance, const Plan& plan) {
  double weight = 0;
  for (const Assignment& assignment : plan.assignments) {
    weight += instance.data().users[instance.find_user(assignment.user).value()].weight;
  }
  return weight;
}

TEST(Claims, NoPlanAdmitsMoreThanTheStatedWeight) {
  for (std::uint64_t seed = 1; seed <= 10; ++seed) {
    SCOPED_TRACE(seed);
    InstanceData data = small_instance("overload", seed, {.nodes = 5, .users = 8}).data();
    Random random(seed);
    for (User& user : data.users) {
      user.weight = seed % 2 == 0 ? 0.5 * (1 + random.below(6)) : random.uniform(0.5, 3);
    }
    data.alpha.reset();
    const Instance admission_first(data);
    const double most = weight_of(admission_first, solve_with(admission_first, Method::exact));
    data.alpha = 40;
    for (const Instance& instance : {admission_first, Instance(data)}) {
      const Plan plan = solve_with(instance, Method::search);
      EXPECT_GE(plan.max_weight.value(), most * (1 - 1e-9));
      EXPECT_NEAR(plan.weight_gap.value(), 1 - weight_of(instance, plan) / plan.max_weight.value(),
                  1e-9);
    }
  }
}

TEST(Claims, TheSummarySaysHowFarTheWeightIsFromItsBound) {
  InstanceData data = generate({.nodes = 30, .users = 300}).data();
  data.alpha.reset();
  EXPECT_FALSE(solve(Instance(data), {.gap = 1e9}).max_weight);
  for (std::size_t user = 0; user < data.users.size(); ++user) {
    data.users[user].weight = static_cast<double>(1 + user % 5);
  }
  const Instance instance(data);
  const Plan plan = solve_with(instance, Method::search);
  EXPECT_LT(plan.weight_gap.value(), 0.05);
  EXPECT_THAT(summarize(instance, plan), ::testing::HasSubstr("the admitted weight is within"));
  EXPECT_EQ(parse_plan(to_json(plan)).max_weight, plan.max_weight);
}

}  // namespace
}  // namespace jsrin::testing
