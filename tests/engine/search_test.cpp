#include <gtest/gtest.h>

#include <cmath>

#include "helpers/sleepy_ring.hpp"
#include "helpers/solving.hpp"
#include "jsrin/generate.hpp"
#include "jsrin/io.hpp"
#include "solvers/baselines/water_filling.hpp"
#include "solvers/search/construct.hpp"
#include "solvers/search/districts.hpp"
#include "solvers/search/regions.hpp"
#include "solvers/search/sample.hpp"
#include "solvers/search/search.hpp"
#include "solvers/search/share_trials.hpp"
#include "solvers/search/shortlists.hpp"

namespace jsrin {
namespace {

using testing::objective_of;
using testing::sleepy_ring;
using testing::solve_with;
using testing::tolerance_of;

std::string without_stats(Plan plan) {
  plan.stats = {};
  return to_json(plan);
}

Instance crowded_network() {
  return generate({.nodes = 60, .users = 1600, .set = {{"capacity_scale", 20}}});
}

TEST(Search, StopsAtTheGapAskedForAndRepeatsItself) {
  const Instance instance = crowded_network();
  const SolveOptions options{.gap = 0.02, .threads = 2};
  const Plan plan = solve(instance, options);
  EXPECT_LE(plan.gap.value(), 0.02);
  EXPECT_GT(objective_of(plan), objective_of(solve_with(instance, Method::wf)));
  EXPECT_EQ(without_stats(solve(instance, options)), without_stats(plan));
}

TEST(Search, CertifiesWhichNodesSleepAndRepeatsItself) {
  const Instance instance = sleepy_ring(32);
  const SolveOptions options{.gap = 0.02, .threads = 2};
  const Plan plan = solve(instance, options);
  EXPECT_LE(plan.gap.value(), 0.02);
  EXPECT_EQ(without_stats(solve(instance, options)), without_stats(plan));
}

TEST(Search, ReplansDistrictsForLessEnergyAndRepeatsItself) {
  const Problem problem(sleepy_ring(400), UserOrder::by_node);
  const SolveOptions options{.threads = 2};
  jsrin::Run run(problem, options);
  Search search(run);
  search.start_from(empty_solution(problem), WakingPrice::amortised);
  ASSERT_TRUE(suits_districts(run));
  const auto replanned = [&] {
    Candidate plan{run.best(), search.advice(), run.score()};
    Random random(1);
    replan_districts(run, plan, 1, random, Budget(run, 1));
    return plan;
  };
  const Candidate plan = replanned();
  EXPECT_TRUE(is_feasible(problem, plan.solution));
  EXPECT_EQ(plan.score.accepted, problem.user_count());
  EXPECT_LT(plan.score.energy, 0.995 * run.score().energy);
  EXPECT_EQ(replanned().score.energy, plan.score.energy);
}

TEST(Search, SamplesManyUnlikeUsersOnANetworkThatIsAsFull) {
  InstanceData data = sleepy_ring(10).data();
  EXPECT_FALSE(sample_of(Problem(Instance(data))));
  const std::vector<User> few = std::exchange(data.users, {});
  for (int copy = 0; copy < 200; ++copy) {
    for (User user : few) {
      user.id += "-" + std::to_string(copy);
      user.work = user.rate * std::pow(1.03, copy);
      data.users.push_back(std::move(user));
    }
  }
  const Problem whole{Instance(std::move(data))};
  const Problem sample = sample_of(whole).value();
  EXPECT_LT(sample.user_count(), whole.user_count() / 3);
  const Capacity& node = whole.capacities[1];
  const Capacity& shrunk = sample.capacities[1];
  EXPECT_NEAR(sample.total_work / shrunk.size, whole.total_work / node.size, 1e-6);
  EXPECT_NEAR(shrunk.fixed_cost / shrunk.size, node.fixed_cost / node.size, 1e-9);
}

TEST(Search, LetsNodesSleepInItsFirstPlan) {
  const Instance instance = sleepy_ring(200);
  // Any plan that admits everyone meets this gap, so the search ends with its first.
  const Plan first = solve(instance, {.gap = 10, .threads = 1});
  EXPECT_TRUE(first.rejected.empty());
  EXPECT_LT(first.totals.value().energy.activation, 40 * 100);
}

TEST(Search, GivesTheRoomToSmallUsersInItsFirstPlan) {
  InstanceData data{.nodes = {{.id = "dc", .capacity = 100, .energy = 1, .cloud = true}},
                    .slices = {{"all"}}};
  for (int user = 0; user < 200; ++user) {
    data.users.push_back({std::to_string(user), "all", "dc", user % 2 == 0 ? 10.0 : 1.0});
  }
  const Problem problem{Instance(data)};
  Solution solution{{1}, std::vector<Route>(problem.users.size())};
  const SolveOptions options{.threads = 1};
  jsrin::Run run(problem, options);
  const auto advice = std::make_shared<const Advice>(Advice{amortised_prices(problem), {1}});
  place_rejected(problem, advice, WakingPrice::amortised, Budget(run, 1), solution);
  EXPECT_EQ(score_of(problem, solution).accepted, 100);
}

TEST(Search, TriesOtherSharesWithPlansThatFitThem) {
  const Instance instance = generate({.nodes = 20, .users = 450, .set = {{"capacity_scale", 10}}});
  const Problem problem(instance);
  ASSERT_TRUE(Regime(problem).suits_share_trials);
  const SolveOptions options{.threads = 2};
  jsrin::Run run(problem, options);
  Candidate plan{water_filling(problem, run.watch()).solution,
                 std::make_shared<const Advice>(Advice{
                     amortised_prices(problem), std::vector<char>(problem.nodes.size(), 1)})};
  const double first_objective = score_of(problem, plan.solution).objective();
  Random random(1);
  ShareTrials trials(run, 2e6);
  for (int round = 0; round < 4; ++round) {
    Random twin = random;
    const Candidate again = ShareTrials(trials).play_round(plan, twin, Budget(run, 1));
    plan = trials.play_round(plan, random, Budget(run, 1));
    ASSERT_TRUE(is_feasible(problem, plan.solution));
    EXPECT_EQ(plan.solution.shares, again.solution.shares);
  }
  EXPECT_GT(plan.score.objective(), first_objective);
}

TEST(Search, TriesNoOtherSharesOnAPlanThatWasPacked) {
  const Instance instance = generate({.nodes = 24, .users = 300, .set = {{"capacity_scale", 2}}});
  const Problem problem(instance);
  const SolveOptions options{.threads = 1};
  jsrin::Run run(problem, options);
  Search search(run);
  search.start_from(water_filling(problem, run.watch()).solution);
  EXPECT_TRUE(search.try_shares(1e6, Budget(run, 1)));
  search.go_on_from_packing(run.best());
  EXPECT_FALSE(search.try_shares(1e6, Budget(run, 1)));
}

TEST(Search, KeepsOnlyTheBestArcsOfAHub) {
  InstanceData data{.slices = {{"all"}}};
  data.nodes = {{.id = "dc", .cloud = true}, {.id = "hub"}};
  for (int site = 0; site < 100; ++site) {
    data.nodes.push_back({.id = std::to_string(site), .capacity = 1});
    data.links.push_back({.from = "hub", .to = std::to_string(site), .energy = 1.0 + site});
    data.links.push_back({.from = std::to_string(site), .to = "dc"});
  }
  const Problem problem{Instance(data)};
  const std::vector<double> alike(problem.nodes.size());
  std::vector<double> last_is_best(problem.nodes.size(), 1e9);
  last_is_best.back() = 0;
  Shortlists shortlists(problem);
  shortlists.choose(alike, last_is_best, 1);
  const std::span<const Problem::Arc> arcs = shortlists.arcs_from(1);
  ASSERT_EQ(std::ssize(arcs), Shortlists::kLength);
  EXPECT_EQ(arcs.front().head, 2);
  EXPECT_EQ(std::ranges::count(arcs, problem.node_count() - 1, &Problem::Arc::head), 1);
}

TEST(Search, RegionsShareTheUsersEvenly) {
  const Problem problem(crowded_network());
  Random random(1);
  const std::vector<int> regions = draw_regions(problem, 3, random);
  std::vector<int> users(3);
  for (const Problem::User& user : problem.users) {
    ++users.at(regions[user.node]);
  }
  for (const int count : users) {
    EXPECT_NEAR(count, problem.user_count() / 3.0, 80);
  }
}

TEST(Search, RegionsCutFewLinksOfATieredNetwork) {
  const Problem problem(generate({.nodes = 1000, .users = 2000}));
  Random random(1);
  const std::vector<int> regions = draw_regions(problem, 2, random);
  int cut = 0;
  int arcs = 0;
  for (int node = 0; node < problem.node_count(); ++node) {
    for (const Problem::Arc& arc : problem.arcs_from(node)) {
      ++arcs;
      cut += regions[node] != regions[arc.head] ? 1 : 0;
    }
  }
  EXPECT_LT(cut, arcs / 12);
}

TEST(Search, LeavesAnOptimalStartAsItIs) {
  const Instance instance = generate({.users = 12});
  const Plan optimum = solve_with(instance, Method::exact);
  const Plan again = solve(instance, {.start = optimum});
  EXPECT_EQ(again.moved, 0U);
  EXPECT_NEAR(objective_of(again), objective_of(optimum), tolerance_of(optimum));
}

TEST(Search, KeepsAStartAmongPlansThatAreEquallyGood) {
  InstanceData data = sleepy_ring(8).data();
  for (Node& node : std::span(data.nodes).subspan(1)) {
    node.energy = 0.07;
  }
  for (Link& link : data.links) {
    link.energy = 0;
  }
  data.users.resize(12);
  const Instance instance(data);
  const Plan optimum = solve_with(instance, Method::exact);
  EXPECT_EQ(solve(instance, {.method = Method::exact, .seed = 2, .start = optimum}).moved, 0U);
}

TEST(Search, RepairsAStartAfterTheNetworkAndUsersChange) {
  const Instance before = generate({.users = 12});
  const Plan earlier = solve_with(before, Method::exact);
  const auto traveller = std::ranges::find_if(
      earlier.assignments, [](const Assignment& one) { return one.route.size() > 1; });
  ASSERT_NE(traveller, earlier.assignments.end());

  InstanceData data = before.data();
  const std::size_t link = before
                               .find_link(before.find_node(traveller->route[0]).value(),
                                          before.find_node(traveller->route[1]).value())
                               .value();
  data.links.erase(data.links.begin() + static_cast<std::ptrdiff_t>(link));
  data.users.back().id = "newcomer";
  data.users[1].rate *= 1.5;
  data.slices.push_back({"new slice", 0.05});
  const Instance after(data);

  const Plan plan = solve(after, {.start = earlier});
  std::size_t moved = 0;
  for (const Assignment& now : plan.assignments) {
    const auto then = std::ranges::find(earlier.assignments, now.user, &Assignment::user);
    moved += then != earlier.assignments.end() && then->route != now.route ? 1 : 0;
  }
  EXPECT_GT(moved, 0U);
  EXPECT_EQ(plan.moved, moved);
  const Plan optimum = solve_with(after, Method::exact);
  EXPECT_EQ(plan.assignments.size(), optimum.assignments.size());
}

TEST(Search, TakesAStartThatIsNonsense) {
  const Instance instance = generate({.users = 6});
  const std::string user = instance.data().users[0].id;
  const std::string home = instance.data().users[0].node;
  const Plan nonsense{.shares = {{instance.data().slices[0].id, -3}, {"gone", 9}},
                      .assignments = {{user, {}, {}},
                                      {user, {home, home}, {{home, -1}}},
                                      {user, {"nowhere", home}, {{home, 1e300}}},
                                      {"stranger", {home}, {{home, 1}}}}};
  EXPECT_EQ(solve(instance, {.start = nonsense}).assignments.size(), 6U);
}

}  // namespace
}  // namespace jsrin
