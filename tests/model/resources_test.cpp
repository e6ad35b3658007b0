#include "model/resources.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "io/files.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "jsrin/io.hpp"
#include "model/changes.hpp"
#include "model/limits.hpp"
#include "model/outage.hpp"
#include "model/resource_sites.hpp"

namespace jsrin {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

constexpr const char* kRadioInstance = "tests/samples/instance-2-radio.json";
constexpr const char* kRadioPlan = "tests/samples/plan-2-radio.json";

class Resources : public ::testing::Test {
 protected:
  [[nodiscard]] Plan with_camera_in_the_south() const {
    Plan other{.assignments = plan.assignments};
    other.assignments[0].route[0] = "south";
    return other;
  }

  void expect_refusal(const std::string& words) const {
    EXPECT_THAT([&] { return Instance(data); }, ThrowsMessage<InputError>(HasSubstr(words)));
  }

  Instance instance = read_instance(kRadioInstance);
  InstanceData data = instance.data();
  Plan plan = read_plan(kRadioPlan);
};

TEST_F(Resources, TheSamplesOpenWhole) {
  EXPECT_EQ(to_json(instance), read_bytes(kRadioInstance));
  EXPECT_EQ(to_json(plan), read_bytes(kRadioPlan));
  EXPECT_EQ(data.resources.at(3).capacity, std::nullopt);
  EXPECT_THAT(data.users.at(3).access.value(), IsEmpty());
  EXPECT_FALSE(data.users.at(2).access);
}

TEST_F(Resources, WaysInAndLinksLoadThem) {
  const Verdict verdict = check(instance, plan);
  EXPECT_TRUE(verdict.valid());
  EXPECT_THAT(verdict.delays, ElementsAre(3, 4, 2));
  EXPECT_THAT(verdict.resource_load,
              ElementsAre(ElementsAre(0.5, 0, 0, 24), ElementsAre(0.0625, 0, 0.1875, 4)));
}

TEST_F(Resources, AUseOfNothingWakesNothing) {
  data.links[0].uses.push_back({"air-south", 0});
  EXPECT_EQ(check(Instance(data), plan).totals.energy.activation, 73);
  EXPECT_FALSE(loaded_by(Instance(data), plan).resources[1]);
}

TEST_F(Resources, AreRefusedPastTheirLimits) {
  data.links[0].uses.resize(limits::kUses + 1);
  expect_refusal("65 resources are above the limit of 64");
  data = instance.data();
  data.users[0].access.value().resize(limits::kWaysIn + 1);
  expect_refusal("1001 ways in are above the limit of 1000");
  data = instance.data();
  data.slices.resize(limits::kSlices);
  data.resources.resize(limits::kLoads / limits::kSlices + 1);
  expect_refusal("slices times resources");
}

TEST_F(Resources, AreListedOnceInAUse) {
  data.links[0].uses.push_back({"router", 2});
  expect_refusal("\"router\" is listed twice");
}

TEST_F(Resources, AndLinksWithAnActivationAreWoken) {
  const Plan south = with_camera_in_the_south();
  const Changes changes = compare_plans(instance, plan, south);
  EXPECT_THAT(changes.moved, ElementsAre("camera"));
  EXPECT_THAT(changes.woken, ElementsAre("south-dc", "air-south"));
  EXPECT_THAT(compare_plans(instance, south, plan).woken, IsEmpty());
  EXPECT_THAT(compare_plans(instance, {}, plan).woken,
              ElementsAre("dc", "north-dc", "air-north", "air-relay", "router"));
}

TEST_F(Resources, AUserWhoHasLeftKeptItsCellAwake) {
  Plan earlier = with_camera_in_the_south();
  earlier.assignments[0].user = "gone";
  EXPECT_THAT(compare_plans(instance, earlier, with_camera_in_the_south()).woken, IsEmpty());
  earlier.assignments = {{"gone", {"nowhere", "dc"}}, {"camera", {}}};
  EXPECT_THAT(loaded_by(instance, earlier).resources, ::testing::Each(false));
}

TEST_F(Resources, StandWhereTheirWaysInOrLinksMeet) {
  EXPECT_THAT(ResourceSites(instance).nodes(), ElementsAre(0, 1, 2, 3));
  data.users.clear();
  EXPECT_THAT(ResourceSites(Instance(data)).nodes(),
              ElementsAre(std::nullopt, std::nullopt, std::nullopt, 3));
}

TEST_F(Resources, AUserIsWhereItsRouteStartsOrElseAtItsFirstWayIn) {
  EXPECT_THAT(whereabouts(instance, plan), ElementsAre("north", "relay", "north", ""));
  EXPECT_THAT(whereabouts(instance, {}), ElementsAre("south", "relay", "north", ""));
}

TEST_F(Resources, AFailedNodeTakesItsWaysInWithIt) {
  take_out_nodes(data, std::vector<std::size_t>{1, 2});
  EXPECT_THAT(whereabouts(Instance(data), {}), ElementsAre("north", "", "north", ""));
}

}  // namespace
}  // namespace jsrin
