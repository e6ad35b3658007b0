#include <gtest/gtest.h>

#include "jsrin/io.hpp"
#include "jsrin/timeline.hpp"

namespace jsrin {
namespace {

/// Has each period's network planned by the plan at the same position.
Timeline replayed(const std::vector<InstanceData>& networks, const std::vector<Plan>& plans) {
  const auto make = [&](std::size_t period) {
    return Period{std::to_string(period), 1, Instance(networks[period])};
  };
  std::size_t period = 0;
  const auto next_plan = [&](const Instance&, const std::optional<Plan>&) {
    return plans[period++];
  };
  return timeline({networks.size(), make}, {.policy = next_plan});
}

TEST(ChainTimeline, ThePeakHasTheMostWorkInItsStagesAndAStageThatShiftsIsAMove) {
  const InstanceData first = read_instance("tests/samples/instance-2-chains.json").data();
  InstanceData second = first;
  second.users[0].rate = 20;
  second.users[0].chain.value()[1].work = 9;
  const Plan before{.assignments = read_plan("tests/samples/plan-2-chains.json").assignments};
  Plan after = before;
  after.assignments[0].stages = {2, 2};
  const Timeline day = replayed({first, second}, {before, after});
  EXPECT_EQ(day.peak, 1U);
  EXPECT_EQ(day.rows.at(1).moved, 1U);
  EXPECT_EQ(day.rows.at(1).awake, 2U);
  EXPECT_FLOAT_EQ(day.frames.at(1).node_load[2], 39.0F / 50);
}

TEST(ChainTimeline, PlainTrafficPeaksWithItsBandwidth) {
  const InstanceData quiet{.nodes = {{.id = "a"}, {.id = "b"}},
                           .links = {{"a", "b", 9}},
                           .slices = {{"s"}},
                           .users = {{.id = "u",
                                      .slice = "s",
                                      .node = "a",
                                      .rate = 1,
                                      .chain = std::vector<Stage>(),
                                      .to = "b"}},
                           .sharing = Sharing::local};
  InstanceData busy = quiet;
  busy.users[0].rate = 5;
  const Plan plan{.assignments = {{.user = "u", .route = {"a", "b"}}}};
  const Timeline day = replayed({quiet, busy, quiet}, {plan, plan, plan});
  EXPECT_EQ(day.peak, 1U);
  EXPECT_NE(report_html(day).find(R"("peak": 1)"), std::string::npos);
}

}  // namespace
}  // namespace jsrin
