#include "model/chains.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "io/files.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "jsrin/io.hpp"
#include "model/changes.hpp"
#include "model/wider_keys.hpp"

namespace jsrin {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;
using Positions = std::vector<std::size_t>;

constexpr const char* kInstanceSample = "tests/samples/instance-2-chains.json";
constexpr const char* kPlanSample = "tests/samples/plan-2-chains.json";

class Chains : public ::testing::Test {
 protected:
  /// Only the camera, which detects at the box and ends at the cloud.
  [[nodiscard]] Plan camera_with(const Positions& stages, std::vector<Compute> compute = {}) const {
    return {.assignments = {{"camera", plan.assignments[0].route, std::move(compute), 0, stages}}};
  }

  Instance instance = read_instance(kInstanceSample);
  InstanceData data = instance.data();
  Plan plan = read_plan(kPlanSample);
};

TEST_F(Chains, TheSamplesAreReadAndWrittenWhole) {
  EXPECT_EQ(to_json(instance), read_bytes(kInstanceSample));
  EXPECT_EQ(to_json(plan), read_bytes(kPlanSample));
  const std::vector<Stage> chain = data.users[0].chain.value();
  EXPECT_EQ(chain.at(0).name, "detect");
  EXPECT_EQ(chain.at(0).rate, 1);
  EXPECT_EQ(amount_of(chain.at(0).needs, "gpu"), 0.75);
  EXPECT_EQ(chain.at(1).rate, std::nullopt);
  EXPECT_THAT(data.users[2].chain.value(), IsEmpty());
  EXPECT_FALSE(data.users[4].chain);
  EXPECT_EQ(plan.assignments[2].stages, Positions());
  EXPECT_EQ(plan.assignments[4].stages, std::nullopt);
  EXPECT_EQ(plan.rejected.at(0).kind, "gpu");
}

TEST_F(Chains, EachCrossingLoadsItsLinkWithTheRateAtThatPoint) {
  const Verdict verdict = check(instance, plan);
  EXPECT_TRUE(verdict.valid());
  EXPECT_THAT(verdict.delays, ElementsAre(7, 2, 5, 1, 0));
  EXPECT_THAT(verdict.link_load, ElementsAre(ElementsAre(50, 41, 11), ElementsAre(8, 0, 0)));
  EXPECT_THAT(verdict.return_load, ElementsAre(ElementsAre(0, 0, 0), ElementsAre(2, 0, 0)));
  EXPECT_THAT(verdict.node_load, ElementsAre(ElementsAre(0, 3, 30, 2), ElementsAre(0, 6, 0, 0)));
  EXPECT_THAT(verdict.kinds, ElementsAre("memory", "gpu"));
  EXPECT_THAT(verdict.kind_load, ElementsAre(ElementsAre(0, 6, 2, 0), ElementsAre(0, 0, 0.75, 0)));
}

TEST_F(Chains, StagesOnOneNodeAreSummedEvenAtTwoVisits) {
  const Assignment twice = camera_with({1, 3}).assignments[0];
  const std::vector<Compute> computing = computing_of(data.users[0], twice);
  ASSERT_EQ(computing.size(), 1U);
  EXPECT_EQ(computing[0].node, "hub");
  EXPECT_EQ(computing[0].work, 32);
  EXPECT_THAT(rates_along(data.users[0], twice), ElementsAre(40, 1, 1, 1));
}

TEST_F(Chains, GrowthScalesRatesAndWorkButNoNeeds) {
  User camera = data.users[0];
  scale_demand(camera, 2);
  EXPECT_EQ(total_work(camera), 64);
  EXPECT_THAT(rates_along(camera, plan.assignments[0]), ElementsAre(80, 80, 2, 2));
  EXPECT_EQ(amount_of(camera.chain.value()[0].needs, "gpu"), 0.75);
  EXPECT_EQ(total_work(data.users[2]), 0);
}

TEST_F(Chains, EachKeyAloneMakesVersion2) {
  InstanceData plain{.nodes = {{.id = "a", .cloud = true}}, .slices = {{"s"}}};
  plain.users = {{.id = "u", .slice = "s", .node = "a", .rate = 1, .chain = {{Stage{.work = 1}}}}};
  EXPECT_THAT(wider_keys_of(plain), ElementsAre("chain"));
  plain.users.clear();
  EXPECT_EQ(format_version_of(plain), 1);
  plain.nodes[0].has = {{"gpu", 1}};
  EXPECT_THAT(wider_keys_of(plain), ElementsAre("has"));
}

TEST_F(Chains, FiguresThatNoFileCanHoldAreRefused) {
  data.users[0].chain.value()[1].rate = std::nan("");
  EXPECT_THAT([&] { return Instance(data); },
              ThrowsMessage<InputError>(HasSubstr("chain[1].rate")));
  data.nodes[1].has[0].amount = INFINITY;
  EXPECT_THAT([&] { return Instance(data); }, ThrowsMessage<InputError>(HasSubstr("has.memory")));
}

TEST_F(Chains, AKindCountsOnlyBesideItsReason) {
  const Plan foreign = parse_plan(
      R"({"assignments": [], "rejected": [{"user": "u", "reason": "delay", "kind": "hard"}]})");
  EXPECT_EQ(foreign.rejected.at(0).kind, "");
}

TEST_F(Chains, AUserIsMovedIfOnlyItsStagesDiffer) {
  EXPECT_THAT(compare_plans(instance, camera_with({2, 4}), plan).moved, IsEmpty());
  const Changes changes = compare_plans(instance, camera_with({2, 2}), camera_with({2, 4}));
  EXPECT_THAT(changes.moved, ElementsAre("camera"));
  EXPECT_THAT(changes.woken, ElementsAre("dc"));
}

TEST_F(Chains, StagesDoNotMovePlainTrafficOrAUserWhoDivides) {
  Plan earlier = plan;
  earlier.assignments[2].stages.reset();
  earlier.assignments[4].stages = Positions{7};
  const Changes changes = compare_plans(instance, earlier, plan);
  EXPECT_THAT(changes.moved, IsEmpty());
  EXPECT_THAT(changes.woken, IsEmpty());
}

TEST_F(Chains, TheStagesAndNotTheStatedComputingWakeNodes) {
  const Plan earlier = camera_with({2, 2}, {{"dc", 32}});
  const Plan later = camera_with({2, 4}, {{"hub", 32}});
  EXPECT_THAT(compare_plans(instance, earlier, later).woken, ElementsAre("dc"));
}

TEST_F(Chains, NodesWereAwakeForAChainThatHasChangedOrGone) {
  Plan earlier = camera_with({1, 2, 4});
  EXPECT_THAT(compare_plans(instance, earlier, plan).woken, IsEmpty());
  for (const char* user : {"phone", "gone"}) {
    earlier.assignments[0].user = user;
    EXPECT_THAT(compare_plans(instance, earlier, plan).woken, IsEmpty()) << user;
  }
}

}  // namespace
}  // namespace jsrin
