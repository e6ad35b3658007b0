#include "jsrin/report.hpp"

#include <gtest/gtest.h>

#include <set>

#include "io/json.hpp"
#include "jsrin/error.hpp"
#include "jsrin/generate.hpp"
#include "jsrin/solve.hpp"
#include "report/load_classes.hpp"
#include "report/packed_numbers.hpp"
#include "report/page_data.hpp"

namespace jsrin::report {
namespace {

Plan filled(const Instance& instance) {
  return solve(instance, {.method = Method::wf});
}

TEST(Report, RefusesNoPlanAndAnotherInstancesPlan) {
  const Instance instance = generate({.users = 3});
  const Plan foreign = filled(generate({.users = 9}));
  EXPECT_THROW(report_html(instance, {}), InputError);
  EXPECT_THROW(report_html(instance, {{"", foreign}}), InputError);
  EXPECT_THROW(map_svg(instance, foreign), InputError);
}

TEST(Report, ListsASampleOfManyUsersButCountsThemAll) {
  const Instance instance = generate({.users = 300});
  const Plan plan = filled(instance);
  const std::string text = page_data(instance, {{"a", plan}, {"b", plan}}, 200);
  const Json page = parse_json({"page", text});

  std::set<double> slices;
  for (const Json& user : page.find("users")->items) {
    slices.insert(user.items[1].number);
  }
  EXPECT_EQ(page.find("users")->items.size(), 100U);
  EXPECT_EQ(slices.size(), 3U);

  double rejected = 0;
  for (const Json& slice : page.find("plans")->items[1].find("slices")->items) {
    for (const Json& reason : slice.find("reasons")->items) {
      rejected += reason.items[1].number;
    }
  }
  EXPECT_GT(rejected, 200);
  EXPECT_EQ(rejected, static_cast<double>(plan.rejected.size()));
}

TEST(PackedNumbers, KeepEachLoadInItsClass) {
  EXPECT_EQ(load_code(0), 0U);
  EXPECT_EQ(load_code(1e-12), 1U);
  EXPECT_EQ(load_code(0.98F), 980U);
  EXPECT_EQ(load_code(0.9801), 981U);
  EXPECT_EQ(load_code(1 + 1e-6), 1000U);
  EXPECT_EQ(load_code(NAN), 1001U);
}

TEST(MapSvg, ColoursAFullNodeAndKeepsItsNameText) {
  const Instance instance({.nodes = {{.id = "<b>&", .capacity = 5, .cloud = true}},
                           .slices = {{"s"}},
                           .users = {{.id = "u", .slice = "s", .node = "<b>&", .rate = 5}}});
  const std::string svg = map_svg(instance, filled(instance));
  EXPECT_NE(svg.find(">&#60;b&#62;&#38;</text>"), std::string::npos);
  const std::size_t cloud = svg.find("<rect");
  const std::string shape = svg.substr(cloud, svg.find('>', cloud) - cloud);
  EXPECT_NE(shape.find(kLoadClasses.back().colour), std::string::npos);
}

TEST(MapSvg, ShowsTheFullerDirectionAndANodeThatIsAlwaysOn) {
  const Instance instance({.nodes = {{.id = "a", .capacity = 99},
                                     {.id = "b", .capacity = 99},
                                     {.id = "dc", .capacity = 9, .cloud = true, .always_on = true}},
                           .links = {{.from = "a", .to = "b", .capacity = 10, .duplex = true},
                                     {"a", "dc"},
                                     {"b", "dc"}},
                           .slices = {{"s"}},
                           .users = {{"east", "s", "a", 6}, {"west", "s", "b", 4}},
                           .sharing = Sharing::local});
  const std::string svg = map_svg(instance, {.assignments = {{"east", {"a", "b"}, {{"b", 6}}},
                                                             {"west", {"b", "a"}, {{"a", 4}}}}});
  const auto has_links = [&](const LoadClass& load) {
    return svg.find("d=\"\" stroke=\"" + std::string(load.colour)) == std::string::npos;
  };
  EXPECT_TRUE(has_links(kLoadClasses[2]));
  EXPECT_FALSE(has_links(kLoadClasses.back()));
  const std::size_t cloud = svg.find("<rect");
  EXPECT_EQ(svg.substr(cloud, svg.find('>', cloud) - cloud).find("#fff"), std::string::npos);
}

}  // namespace
}  // namespace jsrin::report
