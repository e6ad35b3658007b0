#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "helpers/wider_instances.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "jsrin/generate.hpp"
#include "jsrin/io.hpp"
#include "solvers/exact/decomposition.hpp"

namespace jsrin::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

constexpr std::array kPlanners{Method::search, Method::exact, Method::wf, Method::random};

/// Two sites of 10 that cannot reach each other. "port" has a minimum of 3 at the quay alone.
InstanceData quay_and_town() {
  return {.nodes = {{.id = "quay", .capacity = 10, .cloud = true, .quotas = {{"port", 0.3}}},
                    {.id = "town", .capacity = 10, .cloud = true}},
          .slices = {{"port"}, {"public"}},
          .users = {{"at quay", "public", "quay", 7}, {"in town", "public", "town", 10}},
          .sharing = Sharing::local};
}

/// Each slice computes only at the other's end of the link.
InstanceData crossing_users() {
  return {
      .nodes = {{.id = "a", .capacity = 50, .quotas = {{"east", 0, 0}}},
                {.id = "b", .capacity = 50, .quotas = {{"west", 0, 0}}},
                {.id = "dc", .cloud = true}},
      .links = {{.from = "a", .to = "b", .capacity = 10, .duplex = true}, {"a", "dc"}, {"b", "dc"}},
      .slices = {{"east"}, {"west"}},
      .users = {{"out", "east", "a", 10}, {"back", "west", "b", 8}},
      .sharing = Sharing::local};
}

/// Four servers of 10, at 25 each.
InstanceData rack(double work) {
  return {.nodes = {{.id = "dc", .capacity = 40, .activation = 100, .cloud = true, .servers = 4}},
          .slices = {{"all"}},
          .users = {{"u", "all", "dc", work}}};
}

TEST(Quotas, AMinimumIsNeverLentAndHoldsOnlyAtItsPlace) {
  for (const Method method : kPlanners) {
    InstanceData data = quay_and_town();
    const Plan plan = solve_with(Instance(data), method);
    EXPECT_THAT(plan.rejected, IsEmpty());
    EXPECT_THAT(plan.shares, IsEmpty());
    data.users[0].rate = 7.1;
    EXPECT_THAT(
        solve_with(Instance(data), method).rejected,
        ElementsAre(AllOf(Field(&Rejection::reason, "quota"),
                          Field(&Rejection::quota, "the minimum share of port on node quay"))));
  }
}

TEST(Quotas, AUserWhoWouldNotFitWithoutThemLacksCapacity) {
  InstanceData data = quay_and_town();
  data.users[0].rate = 11;
  EXPECT_THAT(solve(Instance(data)).rejected,
              ElementsAre(Field(&Rejection::reason, "node capacity")));
}

TEST(Quotas, TheCheckerKeepsAMinimumFreeAndASliceUnderItsMaximum) {
  InstanceData data = quay_and_town();
  const Plan plan = solve(Instance(data));
  data.nodes[0].quotas[0].min_share = 0.4;
  data.slices[1].max_share = 0.9;
  EXPECT_THAT(check(Instance(data), plan).violations,
              ElementsAre(AllOf(Field(&Violation::rule, "quota"),
                                Field(&Violation::place, "node \"quay\"")),
                          Field(&Violation::message, "load 10 is above its max_share 0.9 of 10")));
}

TEST(Quotas, SharesThatAPlanStatesArePassedOver) {
  const Instance instance(quay_and_town());
  Plan plan = solve(instance);
  plan.shares = {{"nobody", 7}, {"public", 0}};
  EXPECT_TRUE(check(instance, plan).valid());
  EXPECT_THAT(solve(instance, {.start = plan}).rejected, IsEmpty());
}

TEST(Duplex, EachDirectionHasTheCapacityAndItsOwnQuotas) {
  for (const Method method : kPlanners) {
    InstanceData data = crossing_users();
    const Plan plan = solve_with(Instance(data), method);
    const Verdict verdict = check(Instance(data), plan);
    EXPECT_EQ(verdict.totals.accepted, 2U);
    EXPECT_EQ(verdict.link_load[1][0], 8);
    EXPECT_EQ(verdict.return_load[1][0], 8);
    EXPECT_EQ(verdict.return_load[0][0], 0);

    data.links[0].quotas = {{"west", 0, 0.5}};
    EXPECT_THAT(check(Instance(data), plan).violations,
                ElementsAre(Field(&Violation::place, R"(slice "west" on link "b">"a")")));
    EXPECT_EQ(solve_with(Instance(data), method).assignments.size(), 1U);
    data.links[0] = {"a", "b", 10};
    EXPECT_EQ(solve_with(Instance(data), method).assignments.size(), 1U);
  }
}

TEST(Duplex, ARejectionNamesTheDirection) {
  InstanceData data = crossing_users();
  data.nodes[1].capacity = 10;
  data.links[0].quotas = {{"west", 0, 0.5}};
  EXPECT_THAT(solve(Instance(data)).rejected,
              ElementsAre(Field(&Rejection::quota, "the maximum share of west on link b>a")));
}

TEST(Servers, ANodePaysForThoseThatItsLoadNeeds) {
  for (const auto& [work, energy] : {std::pair(1.0, 25), {10.0, 25}, {10.1, 50}, {40.0, 100}}) {
    for (const Method method : kPlanners) {
      EXPECT_EQ(energy_of(solve_with(Instance(rack(work)), method)), energy);
    }
    EXPECT_EQ(solve(Instance(rack(work))).status, "optimal");
  }
}

TEST(Servers, AThirdThatIsRoundedUpStartsNoneInAnyPlanOrBound) {
  for (const double third : {3.3333333, 3.3333334, 3.333334, 3.333336}) {
    for (const Sharing sharing : {Sharing::global, Sharing::local}) {
      const Instance instance(
          {.nodes = {{.id = "a", .capacity = 10, .activation = 30, .servers = 3},
                     {.id = "dc", .capacity = 10, .activation = 15, .cloud = true}},
           .links = {{"a", "dc", 10}},
           .slices = {{"all"}, {"idle"}},
           .users = {{"u", "all", "a", third}},
           .sharing = sharing});
      for (const Method method : {Method::search, Method::exact}) {
        EXPECT_EQ(energy_of(solve_with(instance, method)), 10) << third;
      }
    }
  }
}

TEST(Servers, AProofLeavesNoOddAmountAtTheBrimOfOne) {
  const Instance instance({.nodes = {{.id = "a", .capacity = 20, .activation = 200, .servers = 2},
                                     {.id = "dc", .capacity = 9, .energy = 9, .cloud = true}},
                           .links = {{"a", "dc", 20}},
                           .slices = {{"all"}},
                           .users = {{"u", "all", "a", 13}}});
  EXPECT_NEAR(solve_with(instance, Method::exact).assignments.at(0).compute.at(0).work, 10, 1e-9);
}

TEST(Servers, AUserWhoWouldStartOneMayNotBeWorthIt) {
  InstanceData data = rack(8);
  data.alpha = 20;
  data.nodes[0].always_on = true;
  data.users.push_back({"v", "all", "dc", 8});
  EXPECT_THAT(solve(Instance(data)).rejected,
              ElementsAre(Field(&Rejection::reason, "not worth its energy")));
}

TEST(Servers, ManyThatAreAlwaysOnAndHardlyLoadedNeedNoCases) {
  InstanceData data{.slices = {{"all"}}};
  for (int site = 0; site < 30; ++site) {
    const std::string id = std::to_string(site);
    data.nodes.push_back({.id = id,
                          .capacity = 16,
                          .energy = 1,
                          .activation = 40,
                          .cloud = true,
                          .servers = 4,
                          .always_on = true});
    data.users.push_back({id, "all", id, 1});
  }
  const Problem problem{Instance(data)};
  const SolveOptions options{.threads = 1};
  jsrin::Run run(problem, options);
  Decomposition(run).advance(Budget(run, 1), 1e7);
  EXPECT_TRUE(run.optimal());
}

TEST(Servers, OneThatIsAlwaysOnIsPaidWithoutLoadButNotWithoutCapacity) {
  InstanceData data = rack(1);
  data.nodes.push_back(
      {.id = "idle", .capacity = 6, .activation = 30, .servers = 3, .always_on = true});
  for (const Method method : {Method::search, Method::cloud_only}) {
    const Plan plan = solve_with(Instance(data), method);
    EXPECT_EQ(energy_of(plan), 35);
    EXPECT_EQ(plan.status, "optimal");
  }
  data.nodes[1].capacity = 0;
  EXPECT_EQ(energy_of(solve(Instance(data))), 25);
}

TEST(Servers, OneMoreIsNoWakingAndNeitherIsLoadOnOneThatIsAlwaysOn) {
  const SolveOptions options{.start = solve(Instance(rack(5))), .wake_cost = 1000};
  InstanceData data = rack(35);
  data.alpha = 200;
  data.nodes.push_back({.id = "on", .capacity = 6, .cloud = true, .always_on = true});
  data.users.push_back({"v", "all", "on", 1});
  const Plan plan = solve(Instance(data), options);
  EXPECT_THAT(plan.rejected, IsEmpty());
  EXPECT_THAT(plan.changes.value().woken, IsEmpty());
}

TEST(WiderModel, ThePapersModelRefusesEachKeyByName) {
  const auto by_paper = [](const InstanceData& data) {
    return [data] { solve_with(Instance(data), Method::paper_milp); };
  };
  EXPECT_THAT(by_paper(crossing_users()),
              ::testing::ThrowsMessage<InputError>(HasSubstr("(sharing, quotas, duplex)")));
  EXPECT_THAT(by_paper(rack(1)), ::testing::ThrowsMessage<InputError>(HasSubstr("(servers)")));
}

TEST(WiderModel, SearchCertifiesAMetroNetworkWithQuotasAndServers) {
  for (const Sharing sharing : {Sharing::global, Sharing::local}) {
    InstanceData data = generate({.nodes = 20, .users = 300, .preset = "metro"}).data();
    data.sharing = sharing;
    data.slices[0].max_share = sharing == Sharing::local ? 0.7 : 1;
    for (Node& node : data.nodes) {
      node.servers = node.cloud ? 1 : 4;
    }
    for (Link& link : data.links) {
      link.duplex = true;
    }
    const Plan plan = solve(Instance(data), {.gap = 0.02, .threads = 1});
    EXPECT_THAT(plan.rejected, IsEmpty());
    EXPECT_LE(plan.gap.value(), 0.02);
  }
}

TEST(WiderModel, APartOfAUserCannotHideInItsSlicesMinimum) {
  // A tenth of "big" would fit into its minimum, beside all of "small" in the pool.
  const Problem problem(
      Instance({.alpha = 100,
                .nodes = {{.id = "a", .capacity = 10},
                          {.id = "dc", .capacity = 100, .energy = 1, .cloud = true}},
                .links = {{"a", "dc", 100}},
                .slices = {{"one", 0.1}, {"other", 0.1}},
                .users = {{"small", "one", "a", 9}, {"big", "other", "a", 9}},
                .sharing = Sharing::local}));
  GroupLoads loads(problem);
  const double work = problem.users[0].work;
  loads.add(0, 0, work);
  loads.add(1, 0, work, 0.1);
  const auto [row, amount] = loads.take_tightest().at(0);
  EXPECT_NEAR(amount * problem.scale.work, 9 + 0.1 * 8, 1e-9);
  EXPECT_NEAR(part_for(problem, row), 0.9, 1e-9);
}

TEST(WiderModel, ExactProvesMoreSlicesThanARowHasBits) {
  InstanceData data = rack(1);
  data.sharing = Sharing::local;
  for (int slice = 0; slice < 70; ++slice) {
    data.slices.push_back({std::to_string(slice), 0.01});
    data.users.push_back(
        {std::to_string(slice), std::to_string(slice), "dc", slice < 68 ? 0.4 : 9});
  }
  const Plan plan = solve_with(Instance(data), Method::exact);
  EXPECT_EQ(plan.assignments.size(), 70U);
  EXPECT_EQ(plan.status, "optimal");
}

}  // namespace
}  // namespace jsrin::testing
