#include <gtest/gtest.h>

#include <atomic>

#include "helpers/solving.hpp"
#include "jsrin/check.hpp"

// How long these take is for bench/limits.py. Here they must end, and with the right answer.
namespace jsrin::testing {
namespace {

InstanceData line_of(int nodes, double capacity) {
  InstanceData data{.alpha = 1e6, .slices = {{"all"}}};
  for (int node = 0; node < nodes; ++node) {
    data.nodes.push_back(
        {.id = std::to_string(node), .capacity = capacity, .energy = 1, .cloud = node == 0});
    if (node > 0) {
      data.links.push_back(
          {.from = std::to_string(node), .to = std::to_string(node - 1), .capacity = 1e6});
    }
  }
  return data;
}

TEST(Shapes, UsersOfALongRingMayGoTheLongWayRound) {
  constexpr int kNodes = 4000;
  InstanceData data = line_of(kNodes, 10);
  data.links.push_back({.from = "0", .to = std::to_string(kNodes - 1), .capacity = 1e6});
  // Only the node two links further from the cloud is cheap.
  for (Link& link : data.links) {
    link.energy = 0.1;
  }
  data.nodes[7].energy = 0.1;
  data.users = {{"u", "all", "5", 1}};
  const Plan plan = solve_with(Instance(data), Method::exact);
  EXPECT_EQ(plan.status, "optimal");
  EXPECT_EQ(plan.assignments.at(0).route, (std::vector<std::string>{"5", "6", "7"}));
}

TEST(Shapes, WorkSpreadsOverALongChainWithinItsBudget) {
  InstanceData data = line_of(60, 1);
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    data.nodes[node].energy = node % 2 == 0 ? 1 : 2;
    data.nodes[node].delay = node % 2 == 0 ? 3 : 1;
  }
  // Of 30 units, the budget allows 10 on the cheap and slow nodes.
  data.users = {{"u", "all", "59", 30, 50}};
  const Plan plan = solve_with(Instance(data), Method::exact);
  EXPECT_EQ(plan.status, "optimal");
  EXPECT_NEAR(energy_of(plan), 50, 1e-6);
}

TEST(Shapes, EveryMethodStopsSoonAfterItIsAskedOnAChain) {
  InstanceData data = line_of(1500, 1);
  for (int user = 0; user < 20; ++user) {
    data.users.push_back({std::to_string(user), "all", "1499", 1400});
  }
  const Instance instance(data);
  for (const Method method : {Method::search, Method::exact, Method::wf, Method::random}) {
    std::atomic<int> polls = 0;
    const Plan plan =
        solve(instance, {.method = method, .should_stop = [&] { return ++polls > 10; }});
    EXPECT_TRUE(plan.stats.interrupted) << plan.method;
    EXPECT_TRUE(check(instance, plan).valid());
  }
}

}  // namespace
}  // namespace jsrin::testing
