#include <gmock/gmock.h>

#include "helpers/brute_force.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "jsrin/headroom.hpp"
#include "jsrin/io.hpp"

namespace jsrin::testing {
namespace {

/// The shares, some nodes, or both.
SolveOptions draw_hold(const InstanceData& data, Random& random) {
  SolveOptions options{.threads = 1};
  if (data.sharing == Sharing::global && random.chance(0.7)) {
    std::vector<Share>& shares = options.hold_shares.emplace();
    double spare = 1;
    for (const Slice& slice : data.slices) {
      shares.push_back({slice.id, slice.min_share});
      spare -= slice.min_share;
    }
    for (int quarter = 0; quarter < 4; ++quarter) {
      shares[random.below(shares.size())].share += std::max(0.0, spare) / 4;
    }
  }
  if (!options.hold_shares || random.chance(0.5)) {
    std::vector<std::string>& awake = options.hold_awake.emplace();
    for (const Node& node : data.nodes) {
      if (random.chance(0.6)) {
        awake.push_back(node.id);
      }
    }
  }
  return options;
}

/// The instance whose plans are just those that keep to the hold.
Instance narrowed_by(InstanceData data, const SolveOptions& options) {
  for (std::size_t slice = 0; options.hold_shares && slice < data.slices.size(); ++slice) {
    data.slices[slice].min_share = (*options.hold_shares)[slice].share;
  }
  for (Node& node : data.nodes) {
    if (options.hold_awake && std::ranges::count(*options.hold_awake, node.id) == 0) {
      // One that is always on must still be paid for.
      node.capacity = std::min(node.capacity, node.always_on ? 1e-12 : 0);
    }
  }
  return Instance(std::move(data));
}

void expect_kept(const Instance& instance, const SolveOptions& options, const Plan& plan) {
  // The checker also compares the nodes that compute with the plan's list of them.
  EXPECT_TRUE(check(instance, plan).valid());
  EXPECT_EQ(plan.held.value().awake, options.hold_awake);
  EXPECT_EQ(plan.held.value().shares, options.hold_shares.has_value());
  for (std::size_t slice = 0; options.hold_shares && slice < plan.shares.size(); ++slice) {
    EXPECT_NEAR(plan.shares[slice].share, (*options.hold_shares)[slice].share, 1e-12);
  }
  EXPECT_EQ(plan.status, "feasible");
  EXPECT_FALSE(plan.bound || plan.gap || plan.max_accepted || plan.energy_gap || plan.max_weight ||
               plan.weight_gap);
  EXPECT_EQ(to_json(parse_plan(to_json(plan))), to_json(plan));
}

void expect_held_optimum(const Instance& instance, const SolveOptions& options,
                         const Optimum& optimum) {
  const Plan plan = solve(instance, options);
  expect_kept(instance, options, plan);
  const double objective = instance.alpha() * optimum.weight - optimum.energy;
  EXPECT_NEAR(objective_of(plan), objective, tolerance_of(plan));
  EXPECT_GE(plan.held.value().bound.value(), objective - tolerance_of(plan));
  EXPECT_EQ(plan.held.value().status, "optimal");
}

TEST(Holding, GivesTheOptimumOfBruteForceAmongSuchPlans) {
  Random random(1);
  for_each_model(2, kTinier, [&](const Instance& instance) {
    SolveOptions options = draw_hold(instance.data(), random);
    const Optimum optimum = brute_force(narrowed_by(instance.data(), options));
    options.method = Method::exact;
    expect_held_optimum(instance, options, optimum);
    // An earlier plan that breaks the hold must not bring its shares or nodes along.
    options.start = solve_with(instance, Method::wf);
    expect_held_optimum(instance, options, optimum);
  });
}

TEST(Holding, BindsEveryMethod) {
  Random random(2);
  for_each_small_instance(1, kTinier, [&](const Instance& instance) {
    SolveOptions options = draw_hold(instance.data(), random);
    const Optimum optimum = brute_force(narrowed_by(instance.data(), options));
    for (const Method method :
         {Method::search, Method::cloud_only, Method::paper_milp, Method::wf, Method::random}) {
      SCOPED_TRACE(method_name(method));
      options.method = method;
      const Plan plan = solve(instance, options);
      expect_kept(instance, options, plan);
      if (method == Method::search || method == Method::paper_milp) {
        EXPECT_GE(plan.held.value().bound.value(),
                  instance.alpha() * optimum.weight - optimum.energy - tolerance_of(plan));
      }
    }
  });
}

TEST(Holding, WhatAnOptimumHasKeepsThatOptimum) {
  for_each_wider_instance(1, kTiny, [](const Instance& instance) {
    const Plan best = solve_with(instance, Method::exact);
    const Plan held = solve(
        instance, {.method = Method::exact,
                   .hold_shares = best.shares.empty() ? std::nullopt : std::optional(best.shares),
                   .hold_awake = awake_nodes(instance, best)});
    EXPECT_NEAR(objective_of(held), objective_of(best), tolerance_of(best));
  });
}

TEST(Holding, SharesThatAPlanPassesByRoundingStillAdmitItsUsers) {
  const double share = 1.0 / 3 - 5e-9;
  const Instance instance({.nodes = {{.id = "dc", .capacity = 30, .energy = 1, .cloud = true}},
                           .slices = {{.id = "a"}, {.id = "b"}},
                           .users = {{.id = "u", .slice = "a", .node = "dc", .rate = 10}}});
  const Plan plan = solve(instance, {.hold_shares = {{{"a", share}, {"b", 1 - share}}}});
  EXPECT_EQ(plan.assignments.size(), 1U);
}

TEST(Holding, IsCheckedWhereAPlanStatesIt) {
  const Instance instance = read_instance("examples/three-nodes.json");
  Plan plan = solve(instance, {.hold_awake = {{"hub"}}});
  plan.held = Held{.awake = {{"mast"}}, .bound = objective_of(plan) - 1, .max_accepted = 0};
  std::vector<std::string> places;
  for (const Violation& violation : check(instance, plan).violations) {
    places.push_back(violation.place);
  }
  EXPECT_THAT(places, ::testing::ElementsAre("held.bound", "held.max_accepted", "held.awake"));
}

TEST(Holding, IsRefusedByAStudy) {
  const Instance instance = read_instance("examples/three-nodes.json");
  EXPECT_THROW(headroom(instance, {.solve = {.hold_awake = {{"hub"}}}}), InputError);
  EXPECT_THROW(headroom(instance, {.solve = {.prices = true}}), InputError);
}

}  // namespace
}  // namespace jsrin::testing
