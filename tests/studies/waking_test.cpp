#include <gmock/gmock.h>

#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/check.hpp"
#include "jsrin/failures.hpp"
#include "studies/losses.hpp"
#include "studies/networks.hpp"

namespace jsrin::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

Failures without_near(const InstanceData& data, const FailureOptions& options = {}) {
  return failures(Instance(data), {{"node", "near", {kNear}}}, options);
}

TEST(Waking, TellsWhenSurvivalDependsOnIt) {
  const Failures study = without_near(two_ways());
  const FailureRow& row = study.rows[0];
  EXPECT_EQ(row.lost, 0U);
  EXPECT_THAT(row.woken, ElementsAre("far"));
  EXPECT_EQ(row.needs_waking.users, 1U);
  EXPECT_EQ(row.needs_waking.rate, 10);
  EXPECT_THAT(summarize(study), HasSubstr("1 is survived (1 only by waking)"));
  EXPECT_THAT(summarize(study), HasSubstr("survives every failure, but only by waking"));
}

TEST(Waking, IsBarredOnRequestAndAlwaysOnIsTheRemedy) {
  for (const bool replan : {false, true}) {
    InstanceData data = two_ways();
    const Failures study = without_near(data, {.replan = replan, .no_wake = true});
    const FailureRow& row = study.rows[0];
    EXPECT_EQ(row.lost_rate, 10);
    EXPECT_EQ(row.causes.capacity.users, 1U);
    EXPECT_EQ(row.max_accepted, 1U);
    EXPECT_TRUE(row.woken.empty());
    EXPECT_THAT(row.to_wake, ElementsAre("far"));
    EXPECT_THAT(summarize(study),
                HasSubstr("always_on keeps one server of a node awake; set it for far"));

    data.nodes[kFar].always_on = true;
    data.nodes[kFar].servers = 4;
    const FailureRow ready = without_near(data, {.replan = replan, .no_wake = true}).rows[0];
    EXPECT_EQ(ready.lost, 0U);
    EXPECT_EQ(ready.needs_waking.users, 0U);
  }
}

TEST(Waking, ThatOnlySavesEnergyIsNotNeeded) {
  InstanceData data = two_ways();
  data.nodes[kHome].capacity = 10;
  data.nodes[kHome].energy = 100;
  data.nodes[kHome].always_on = true;
  const Failures study = without_near(data);
  EXPECT_THAT(study.rows[0].woken, ElementsAre("far"));
  EXPECT_EQ(study.rows[0].needs_waking.users, 0U);
  EXPECT_THAT(summarize(study), Not(HasSubstr("only by waking")));
}

TEST(Waking, OfALinkIsBarredToo) {
  InstanceData data = two_ways();
  data.nodes[kFar].always_on = true;
  for (Link& link : data.links) {
    link.activation = 1;
  }
  const Failures study = without_near(data, {.no_wake = true});
  EXPECT_EQ(study.rows[0].lost, 1U);
  EXPECT_THAT(study.rows[0].to_wake, ElementsAre("home-far"));
  EXPECT_THAT(summarize(study), HasSubstr("it is links or resources that must wake"));
}

TEST(Waking, NeverHappensWhereItIsBarredInAnyModel) {
  for_each_model(1, kTiny, [&](const Instance& instance) {
    const Plan before = solve(instance, {.gap = 0.05});
    for (const bool replan : {false, true}) {
      FailureOptions options{
          .solve = {.gap = 0.05, .start = before}, .replan = replan, .no_wake = true};
      options.on_plan = [&](std::size_t, const Instance& failed, const Plan& plan) {
        EXPECT_TRUE(check(failed, plan).valid());
        EXPECT_TRUE(plan.changes.value().woken.empty());
      };
      std::vector<Failure> list = list_failures(instance, replan ? Fail::nodes : Fail::all);
      list.resize(replan ? 1 : list.size());
      for (const FailureRow& row : failures(instance, list, options).rows) {
        const Loss elsewhere = lost_elsewhere(row.causes);
        EXPECT_EQ(elsewhere.users + row.lost_at_node, row.lost);
        EXPECT_NEAR(elsewhere.rate + row.causes.at_node.rate, row.lost_rate, 1e-9 * row.lost_rate);
        EXPECT_LE(row.needs_waking.users, row.lost);
      }
    }
  });
}

TEST(Losses, HaveTheirCause) {
  InstanceData slow = two_ways();
  slow.links[1].latency = 5;
  slow.users[0].max_delay = 4;
  EXPECT_EQ(without_near(slow).rows[0].causes.delay.rate, 10);

  InstanceData small = two_ways();
  small.nodes[kFar].capacity = small.nodes[kCloud].capacity = 4;
  EXPECT_EQ(without_near(small).rows[0].causes.capacity.rate, 10);

  for (InstanceData data : {slow, small}) {
    data.users[0].chain = std::vector{Stage{.work = 10}};
    const LossByCause causes = without_near(data).rows[0].causes;
    EXPECT_EQ((data.users[0].max_delay ? causes.delay : causes.capacity).users, 1U);
    data.links[1].capacity = 0;
    EXPECT_EQ(without_near(data).rows[0].causes.cut_off.rate, 10);
    data.users[0].chain.reset();
    EXPECT_EQ(without_near(data).rows[0].causes.cut_off.rate, 10);
  }
}

TEST(Losses, LeaveTheColumnOfASliceCalledRateItsName) {
  InstanceData data = two_ways();
  data.slices[0].id = data.users[0].slice = "rate";
  EXPECT_THAT(
      to_csv(without_near(data)),
      HasSubstr("energy,lost_rate,woken,wakes,needs_waking,needs_waking_rate,to_wake,lost_rate_,"));
}

}  // namespace
}  // namespace jsrin::testing
