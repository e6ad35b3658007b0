#include <gtest/gtest.h>

#include <numeric>

#include "helpers/brute_force.hpp"
#include "helpers/sleepy_ring.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "indexed/derived.hpp"
#include "solvers/admission/count_proof.hpp"
#include "solvers/admission/sleep_trials.hpp"
#include "solvers/search/search.hpp"

namespace jsrin {
namespace {

int most_by_brute_force(InstanceData data) {
  data.alpha.reset();
  for (User& user : data.users) {
    user.weight = 1;
  }
  return static_cast<int>(std::lround(testing::brute_force(Instance(std::move(data))).weight));
}

TEST(CountProof, AgreesWithBruteForce) {
  int overloaded = 0;
  testing::for_each_model(1, testing::kTiny, [&](const Instance& instance) {
    const Problem problem(instance);
    const SolveOptions options{.threads = 1};
    jsrin::Run run(problem, options);
    const CountProof proof = branch_on_count(run, counting_problem(problem), run.best(),
                                             {0, problem.user_count()}, kInfinity, Budget(run, 1));
    const int most = most_by_brute_force(instance.data());
    overloaded += most < problem.user_count() ? 1 : 0;
    EXPECT_GE(proof.most, most);
    EXPECT_TRUE(is_feasible(problem, proof.fullest));
    // Each slice's tree may use all of a supply.
    if (problem.kind_count() == 0) {
      EXPECT_EQ(proof.most, most);
      EXPECT_EQ(score_of(problem, proof.fullest).accepted, most);
    }
  });
  EXPECT_GT(overloaded, 10);
}

/// Each slice has many tiny users at the cloud, and a few large ones behind one link.
Instance slices_behind_a_link(int slices) {
  InstanceData data{.nodes = {{"edge", 0}, {"cloud", 1e6, 0, 1, 0, true}},
                    .links = {{"edge", "cloud", 1000, 0, 0.01}}};
  Random random(2);
  for (int slice = 0; slice < slices; ++slice) {
    const std::string id = std::to_string(slice);
    data.slices.push_back({id, 0.01});
    for (int user = 0; user < 20; ++user) {
      const bool is_large = user < 3;
      data.users.push_back({id + "-" + std::to_string(user), id, is_large ? "edge" : "cloud",
                            is_large ? random.uniform(11, 40) : 0.1});
    }
  }
  return Instance(std::move(data));
}

TEST(Admission, ProvesTheCountOfManySmallSlices) {
  const Instance instance = slices_behind_a_link(24);
  // Every large user needs more than a minimum share, and the link holds the smallest of them.
  // A slice that has none of them keeps its minimum.
  std::vector<std::vector<double>> needs;
  for (const Slice& slice : instance.data().slices) {
    std::vector<double> rates;
    for (const User& user : instance.data().users) {
      if (user.slice == slice.id && user.node == "edge") {
        rates.push_back(user.rate);
      }
    }
    std::ranges::sort(rates);
    std::partial_sum(rates.begin(), rates.end(), rates.begin());
    rates.insert(rates.begin(), 10);
    needs.push_back(std::move(rates));
  }
  std::vector<double> least_rate{0};  // [large users admitted]
  for (const std::vector<double>& own : needs) {
    std::vector<double> next(least_rate.size() + own.size() - 1, kInfinity);
    for (std::size_t before = 0; before < least_rate.size(); ++before) {
      for (std::size_t count = 0; count < own.size(); ++count) {
        next[before + count] = std::min(next[before + count], least_rate[before] + own[count]);
      }
    }
    least_rate = std::move(next);
  }
  const auto large =
      std::ranges::count_if(least_rate, [](double rate) { return rate <= 1000; }) - 1;
  const auto most = static_cast<std::size_t>(large + std::ptrdiff_t{24} * 17);

  const Plan plan = solve(instance, {.gap = 0.5, .threads = 2});
  EXPECT_EQ(plan.assignments.size(), most);
  EXPECT_EQ(plan.max_accepted, most);
}

TEST(Admission, SeesTheEnergyOfALargeNetworkWithOneOverloadedCorner) {
  InstanceData data = testing::sleepy_ring(110).data();
  data.nodes.push_back({"corner", 0});
  data.links.push_back({"corner", "1", 300, 0, 0.001});
  for (int user = 0; user < 12; ++user) {
    data.users.push_back({"far-" + std::to_string(user), "large", "corner", 40.0 + user});
  }
  const Instance instance(std::move(data));
  const Plan plan = solve(instance, {.threads = 2});
  // The other slice keeps a fifth of the link, and the five smallest take 210 of its 240.
  EXPECT_EQ(plan.assignments.size(), instance.data().users.size() - 7);
  EXPECT_EQ(plan.max_accepted, plan.assignments.size());
  EXPECT_LT(plan.energy_gap.value(), 0.04);
}

TEST(SleepTrials, ShiftTheSharesSoThatANodeCanSleep) {
  // The large user can leave its own node only with 0.7 of the link.
  const Instance instance(
      {.nodes = {{"edge", 1000, 0, 1, 500}, {"cloud", 1e6, 0, 1, 0, true}},
       .links = {{"edge", "cloud", 100, 0, 0.01}},
       .slices = {{"large", 0.1}, {"small", 0.1}},
       .users = {{"large", "large", "edge", 70}, {"small", "small", "edge", 10}}});
  const Problem problem(instance);
  const SolveOptions options{.threads = 1};
  jsrin::Run run(problem, options);
  Search search(run);
  search.start_from({{0.5, 0.5}, std::vector<Route>(2)});
  ASSERT_GT(run.score().activation, 0);
  try_sleeping(run, search.advice(), 1, Budget(run, 1));
  EXPECT_EQ(run.score().accepted, 2);
  EXPECT_EQ(run.score().activation, 0);
}

}  // namespace
}  // namespace jsrin
