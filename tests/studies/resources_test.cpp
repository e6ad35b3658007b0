#include <gmock/gmock.h>

#include <cmath>

#include "jsrin/error.hpp"
#include "jsrin/failures.hpp"
#include "jsrin/headroom.hpp"
#include "jsrin/io.hpp"
#include "jsrin/timeline.hpp"

namespace jsrin::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::FieldsAre;
using ::testing::HasSubstr;

class RadioStudies : public ::testing::Test {
 protected:
  static Timeline day_of(const std::vector<InstanceData>& periods, const Policy& policy = {}) {
    const auto make = [&](std::size_t at) {
      return Period{std::to_string(at), 1, Instance(periods[at])};
    };
    return timeline({.count = periods.size(), .make = make}, {.policy = policy});
  }

  Instance instance = read_instance("tests/samples/instance-2-radio.json");
  Plan plan = read_plan("tests/samples/plan-2-radio.json");
};

TEST_F(RadioStudies, AFailedResourceHitsWhoeverUsesIt) {
  const Failures study =
      failures(instance, list_failures(instance, Fail::resources), {.solve = {.start = plan}});
  const auto counts = [&](std::size_t at) {
    const FailureRow& row = study.rows.at(at);
    return std::tuple(row.failure.name, row.hit, row.lost, row.lost_at_node, row.moved);
  };
  EXPECT_THAT(counts(0), FieldsAre("air-north", 2, 1, 0, 1));
  EXPECT_THAT(counts(1), FieldsAre("air-south", 0, 0, 0, 0));
  EXPECT_THAT(counts(2), FieldsAre("air-relay", 1, 1, 0, 0));
  EXPECT_THAT(counts(3), FieldsAre("router", 3, 3, 0, 0));
  EXPECT_THAT(study.rows[0].resource_load,
              ElementsAre(FieldsAre(0, 0), FieldsAre(1, 0.25), FieldsAre(2, 0)));
  EXPECT_EQ(list_failures(instance).size(), 3U + 4 + 4);
  EXPECT_THROW(failures(instance, {{.resources = {4}}}), InputError);
}

TEST_F(RadioStudies, AUserIsLostAtANodeOnlyWithoutAnotherWayIn) {
  InstanceData data = instance.data();
  data.resources[1].capacity = 0;
  const Instance crowded(data);
  for (const bool replan : {false, true}) {
    const Failures study = failures(crowded, list_failures(crowded, Fail::nodes),
                                    {.solve = {.start = plan}, .replan = replan});
    const FailureRow& north = study.rows.at(0);
    EXPECT_EQ(north.lost, 3U);
    EXPECT_EQ(north.lost_at_node, 1U);
    EXPECT_THAT(north.lost_by_node, ElementsAre(FieldsAre(0, 2), FieldsAre(2, 1)));
    EXPECT_EQ(study.rows.at(1).hit, 0U);
    EXPECT_EQ(study.rows.at(2).lost_at_node, 1U);
  }
}

TEST_F(RadioStudies, TheBoundHoldsWhereAFailureTakesTheDearWayIn) {
  InstanceData data = instance.data();
  data.alpha = 1e6;
  data.users = {data.users[0]};
  data.users[0].access.value()[0].energy = 1000;
  const Instance dear(data);
  std::optional<Plan> after;
  failures(dear, {list_failures(dear, Fail::nodes).at(1)},
           {.on_plan = [&](std::size_t, const Instance&, const Plan& made) { after = made; }});
  EXPECT_EQ(after.value().assignments.size(), 1U);
  EXPECT_GE(after.value().bound.value(), after.value().totals.value().objective);
}

TEST_F(RadioStudies, TheMoveCostCountsEachActivationByItsUse) {
  const Failures study = failures(instance, {}, {.solve = {.start = plan}, .replan = true});
  // A tenth of a third of 72, and 0.28 × 5 for the link, and 0.75 × 30 for the cells.
  EXPECT_EQ(study.move_cost, 3.2);
}

TEST_F(RadioStudies, AResourceIsABottleneckAndAnUpgrade) {
  InstanceData data = instance.data();
  data.users = {data.users[1], data.users[3]};
  const Headroom result = headroom(Instance(data));
  EXPECT_NEAR(result.factor, 1 / 0.1875, 0.03);
  EXPECT_THAT(result.left_out, ElementsAre("hiker"));
  EXPECT_THAT(result.bottlenecks, Contains(FieldsAre("resource", "air-relay", "", "")));
  ASSERT_THAT(result.upgrades, ElementsAre(Field(&Upgrade::name, "air-relay")));
  EXPECT_NEAR(result.upgrades[0].factor, 2 / 0.1875, 0.15);
}

TEST_F(RadioStudies, ATimelineSavesWhatSleeps) {
  InstanceData night = instance.data();
  night.users = {night.users[2], night.users[3]};
  night.resources[2].capacity = 0;
  const Timeline day = day_of({night, instance.data()}, [&](const Instance& now, const auto&) {
    return now.find_user("camera") ? plan : Plan{.assignments = {plan.assignments[2]}};
  });
  EXPECT_EQ(day.energy, 27 + 145);
  EXPECT_EQ(day.energy_if_awake, day.energy + 30);
  EXPECT_EQ(day.rows.at(1).woken, 2U);
  EXPECT_TRUE(std::isnan(day.frames.at(0).resource_load.at(2)));
  EXPECT_THAT(day.frames.at(1).users, ElementsAre(2, 0, 1, 0));
  EXPECT_THAT(day.resource_nodes, ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(summarize(day), HasSubstr("2 nodes, links or resources woken"));
}

TEST_F(RadioStudies, ATimelineKeepsItsResources) {
  InstanceData other = instance.data();
  other.resources.push_back({"spare"});
  EXPECT_THROW(day_of({instance.data(), other}), InputError);
}

}  // namespace
}  // namespace jsrin::testing
