#include <gtest/gtest.h>

#include "io/json.hpp"
#include "jsrin/io.hpp"
#include "jsrin/report.hpp"
#include "report/page_data.hpp"

namespace jsrin::report {
namespace {

/// No node is a cloud. Every stage has a name of its own, and runs at the users' node.
std::pair<Instance, Plan> chains_at_home(std::size_t users, std::size_t stages) {
  InstanceData data{.nodes = {{.id = "home", .capacity = 1e6}, {.id = "away"}},
                    .slices = {{"s"}},
                    .sharing = Sharing::local};
  Plan plan;
  for (std::size_t user = 0; user < users; ++user) {
    const std::string id = std::to_string(user);
    std::vector<Stage> chain(stages, {.work = 1});
    for (std::size_t stage = 0; stage < stages; ++stage) {
      chain[stage].name = id + "/" + std::to_string(stage);
    }
    data.users.push_back({.id = id, .slice = "s", .node = "home", .rate = 1, .chain = chain});
    plan.assignments.push_back(
        {.user = id, .route = {"home"}, .stages = std::vector<std::size_t>(stages)});
  }
  return {Instance(data), plan};
}

TEST(ChainReport, ListsFewerUsersWithLongChainsButCountsEveryStage) {
  const auto [instance, plan] = chains_at_home(100, 16);
  const std::string text = page_data(instance, {{"", plan}}, 100);
  const Json page = parse_json({"page", text});
  EXPECT_EQ(page.find("users")->items.size(), 25U);
  EXPECT_EQ(page.find("chains")->find("demands")->items.size(), 25U);
  const std::vector<Json>& runs = page.find("plans")->items[0].find("stageRuns")->items;
  ASSERT_EQ(runs.size(), 51U);
  EXPECT_EQ(runs.back().items[3].number, 1600 - 50);
}

TEST(ChainReport, OnlyAPageWithChainsCarriesTheirScript) {
  const auto [instance, plan] = chains_at_home(1, 1);
  EXPECT_NE(report_html(instance, {{"", plan}}).find("stageRuns"), std::string::npos);
  const std::string page = report_html(read_instance("tests/samples/instance-2.json"),
                                       {{"", read_plan("tests/samples/plan-2.json")}});
  EXPECT_EQ(page.find("stageRuns"), std::string::npos);
}

TEST(ChainReport, AMapWithoutACloudHasNoneInItsLegend) {
  const auto [instance, plan] = chains_at_home(1, 1);
  const std::string svg = map_svg(instance, plan);
  EXPECT_NE(svg.find(">home</text>"), std::string::npos);
  EXPECT_EQ(svg.find("cloud"), std::string::npos);
  EXPECT_EQ(svg.find("nan"), std::string::npos);
}

}  // namespace
}  // namespace jsrin::report
