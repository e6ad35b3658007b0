// A run that is stopped early. Its effort is counted in polls of should_stop, not in seconds.

#include <gtest/gtest.h>

#include <climits>
#include <limits>

#include "helpers/solving.hpp"
#include "jsrin/generate.hpp"

namespace jsrin::testing {
namespace {

struct Polled {
  Plan plan;
  int polls = 0;
};

Polled solve_within(const Instance& instance, SolveOptions options, int most_polls = INT_MAX) {
  Polled result;
  options.threads = 1;
  options.should_stop = [&] { return ++result.polls > most_polls; };
  result.plan = solve(instance, options);
  return result;
}

/// Links are nearly free and nodes small, so a search for the cheapest route goes far.
Instance long_chain() {
  constexpr int kNodes = 800;
  InstanceData data{.slices = {{"all"}}};
  Random random(1);
  for (int node = 0; node < kNodes; ++node) {
    data.nodes.push_back({std::to_string(node), node == 0 ? 5000 : random.uniform(1, 10), 0,
                          random.uniform(1, 5), random.uniform(20, 100), node == 0});
    if (node > 0) {
      data.links.push_back({std::to_string(node - 1), std::to_string(node), 1200, 0, 1e-5});
    }
  }
  for (int user = 0; user < 300; ++user) {
    data.users.push_back({std::to_string(user), "all", std::to_string(random.below(kNodes)),
                          random.uniform(10, 20)});
  }
  return Instance(std::move(data));
}

TEST(BestSoFar, SearchIsNoWorseThanWfWithTheEffortThatWfNeeds) {
  const Instance instance = long_chain();
  const Polled wf = solve_within(instance, {.method = Method::wf});
  const Polled search = solve_within(instance, {}, wf.polls);
  EXPECT_TRUE(search.plan.stats.interrupted);
  EXPECT_GE(objective_of(search.plan), objective_of(wf.plan) - tolerance_of(wf.plan));
}

TEST(BestSoFar, APoorStartIsSoonNoWorseThanWf) {
  const Instance instance = generate({.nodes = 60, .users = 1500, .set = {{"capacity_scale", 40}}});
  const Polled wf = solve_within(instance, {.method = Method::wf});
  const Plan start = solve_with(instance, Method::random);
  const Polled search = solve_within(instance, {.start = start}, 2 * wf.polls + 5);
  EXPECT_TRUE(search.plan.stats.interrupted);
  EXPECT_GE(objective_of(search.plan), objective_of(wf.plan) - tolerance_of(wf.plan));
}

TEST(BestSoFar, ManyNewUsersArePlacedAsSoonAndAsWellAsInAFreshPlan) {
  const Instance instance = generate({.nodes = 600, .users = 9000, .preset = "metro"});
  // Any plan that admits everyone meets this gap, so these two end with their first.
  const Polled fresh = solve_within(instance, {.gap = 10});
  InstanceData fewer = instance.data();
  fewer.users.resize(3000);
  const Plan start = solve(Instance(std::move(fewer)), {.gap = 10});

  const Polled replanned = solve_within(instance, {.start = start}, fresh.polls);
  EXPECT_TRUE(replanned.plan.rejected.empty());
  EXPECT_LT(energy_of(replanned.plan), 1.1 * energy_of(fresh.plan));
}

TEST(BestSoFar, AnEndlessTimeLimitStillCoolsAPlan) {
  const Instance instance = generate({.nodes = 30, .users = 300, .set = {{"capacity_scale", 8}}});
  const Polled usual = solve_within(instance, {});
  const Polled endless = solve_within(
      instance, {.time_limit = std::numeric_limits<double>::infinity()}, 8 * usual.polls);
  EXPECT_GT(objective_of(endless.plan), objective_of(usual.plan));
}

}  // namespace
}  // namespace jsrin::testing
