#include "jsrin/headroom.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "helpers/brute_force.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "jsrin/generate.hpp"
#include "model/chains.hpp"
#include "studies/networks.hpp"

namespace jsrin::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::FieldsAre;
using ::testing::HasSubstr;

void expect_encloses(const Headroom& result, double truth) {
  EXPECT_LE(result.factor, truth * (1 + 1e-6));
  EXPECT_GE(result.limit, truth);
  EXPECT_LE(result.limit, 1.01 * result.factor);
  EXPECT_TRUE(check(result.instance, result.plan).valid());
  EXPECT_TRUE(result.plan.rejected.empty());
}

/// A user at the end of a line of equal links to the cloud.
InstanceData line_of_links(int links) {
  InstanceData data{.nodes = {{.id = "n0", .capacity = 1000, .cloud = true}}, .slices = {{"all"}}};
  for (int link = 1; link <= links; ++link) {
    data.nodes.push_back({.id = "n" + std::to_string(link)});
    data.links.push_back({data.nodes[link].id, data.nodes[link - 1].id, 30});
  }
  data.users = {{.id = "u", .slice = "all", .node = data.nodes.back().id, .rate = 10}};
  return data;
}

TEST(Headroom, NamesEqualBottlenecksThatHelpOnlyTogether) {
  InstanceData data = line_of_links(4);
  data.links[1].capacity = 100;
  data.links[2].meta = R"({"id": "L3"})";
  const Headroom result = headroom(Instance(data));
  EXPECT_TRUE(result.upgrades.empty());
  std::vector<std::string> names;
  for (const Upgrade& upgrade : result.together) {
    names.push_back(upgrade.name);
    EXPECT_NEAR(upgrade.factor, 6, 0.06);
  }
  EXPECT_THAT(names, ::testing::UnorderedElementsAre("n1-n0", "n3-n2", "n4-n3"));
  EXPECT_THAT(summarize(result), HasSubstr("link n3-n2 (L3)"));
  EXPECT_TRUE(headroom(Instance(data), {.upgrades = 0}).together.empty());
}

TEST(Headroom, SeeksNoJointUpgradeWhereOneIsEnoughAndSaysWhereNoneIsFound) {
  InstanceData data = line_of_links(2);
  data.links[1].capacity = 40;
  const Headroom result = headroom(Instance(data));
  EXPECT_EQ(result.upgrades.size(), 1U);
  EXPECT_TRUE(result.together.empty());

  const Headroom endless = headroom(Instance(line_of_links(13)));
  EXPECT_TRUE(endless.together.empty());
  EXPECT_THAT(summarize(endless), HasSubstr("no upgrade was found to help"));
}

TEST(Headroom, TriesNoFactorThatTakesARatePastItsLimits) {
  for (const double unit : {1e-29, 1e22}) {
    InstanceData data{.nodes = {{.id = "dc", .capacity = 30 * unit, .cloud = true}},
                      .slices = {{"all"}},
                      .users = {{.id = "only", .slice = "all", .node = "dc", .rate = 10 * unit}}};
    expect_encloses(headroom(Instance(data)), 3);
    data.users[0].rate = 1000 * unit;
    expect_encloses(headroom(Instance(data)), 0.03);
  }
}

TEST(Headroom, ShowsALimitEarlyAndEndsSoonOnAHundredUsers) {
  // A poll stands for a tenth of a millisecond of effort.
  constexpr int kMostPolls = 30'000;
  int polls = 0;
  int polls_to_limit = 0;
  HeadroomOptions options{.solve = {.threads = 1}, .upgrades = 0};
  options.solve.should_stop = [&] { return ++polls > kMostPolls; };
  options.on_progress = [&](double /*factor*/, double limit) {
    polls_to_limit = polls_to_limit == 0 && std::isfinite(limit) ? polls : polls_to_limit;
  };
  const Headroom result = headroom(generate({.nodes = 50, .users = 100}), options);
  EXPECT_FALSE(result.interrupted);
  EXPECT_LT(result.limit, 1.1 * result.factor);
  EXPECT_LT(polls_to_limit, polls / 4);
}

TEST(Headroom, FindsTheLinkThatHoldsItBackAndWhatDoublingDoes) {
  const Headroom result = headroom(Instance(two_ways()));
  expect_encloses(result, 2.5);
  EXPECT_THAT(result.bottlenecks, Contains(FieldsAre("link", "home-near", "", "")));
  ASSERT_FALSE(result.upgrades.empty());
  EXPECT_EQ(result.upgrades[0].name, "home-near");
  EXPECT_NEAR(result.upgrades[0].factor, 4.95, 0.05);
}

TEST(Headroom, SaysHowOverloadedANetworkIs) {
  InstanceData data = two_ways();
  data.users[0].rate = 100;
  data.alpha = 1;
  const Headroom result = headroom(Instance(data));
  expect_encloses(result, 0.25);
  EXPECT_THAT(summarize(result), HasSubstr("overloaded"));
}

TEST(Headroom, NamesADelayBudgetAndLeavesOutTheHopeless) {
  InstanceData data = two_ways();
  for (Link& link : data.links) {
    link.delay = 1;
    link.latency = 3;
  }
  data.users[0].max_delay = 15;
  data.users.push_back({"hasty", "s", "home", 1, 2});
  const Headroom result = headroom(Instance(data));
  expect_encloses(result, 1.2);
  EXPECT_THAT(result.left_out, ElementsAre("hasty"));
  EXPECT_THAT(result.bottlenecks, ElementsAre(FieldsAre("delay", "u", "", "")));
  EXPECT_TRUE(result.upgrades.empty());
}

TEST(Headroom, TellsWhetherALatencyThatFillsTheBudgetLeavesRoom) {
  InstanceData data = two_ways();
  for (Link& link : data.links) {
    link.latency = 3;
  }
  data.users.push_back({"hasty", "s", "home", 1, 3});
  EXPECT_TRUE(headroom(Instance(data), {.upgrades = 0}).left_out.empty());
  data.nodes[kNear].delay = data.nodes[kFar].delay = 1e-4;
  const Headroom result = headroom(Instance(data), {.upgrades = 0});
  EXPECT_THAT(result.left_out, ElementsAre("hasty"));
  expect_encloses(result, 2.5);
}

TEST(Headroom, EndsAtAGapOfZeroWithAnyMethodWhateverTheWorth) {
  InstanceData data = two_ways();
  data.alpha = 1;
  for (const Method method : {Method::search, Method::wf, Method::paper_milp}) {
    const Headroom result =
        headroom(Instance(data), {.solve = {.method = method, .gap = 0}, .upgrades = 0});
    EXPECT_NEAR(result.factor, 2.5, 1e-3) << method_name(method);
  }
}

TEST(Headroom, GrowsOneSliceAndNamesAMinimumShare) {
  InstanceData data = two_ways();
  data.slices.push_back({"idle", 0.4});
  data.users.push_back({"v", "idle", "far", 1});
  const Headroom result = headroom(Instance(data), {.slice = "s"});
  expect_encloses(result, 1.5);
  EXPECT_EQ(result.instance.data().users[1].rate, 1);
  EXPECT_THAT(result.bottlenecks, Contains(FieldsAre("min_share", "idle", "", "")));
  EXPECT_THROW(headroom(Instance(data), {.slice = "video"}), InputError);
}

TEST(Headroom, SurvivesEveryFailureButForThoseCutOff) {
  const Instance instance(two_ways());
  const Headroom result = headroom(instance, {.failures = list_failures(instance)});
  expect_encloses(result, 1.5);
  EXPECT_EQ(result.failure, "link home-near");
  ASSERT_FALSE(result.upgrades.empty());
  EXPECT_EQ(result.upgrades[0].name, "home-far");
  // Then it is the loss of the doubled link that allows least.
  EXPECT_NEAR(result.upgrades[0].factor, 2.475, 0.025);
}

TEST(Headroom, IsZeroIfTheOtherSlicesDoNotFit) {
  InstanceData data = two_ways();
  data.slices.push_back({"t"});
  data.users.push_back({"v", "t", "home", 20});
  data.users.push_back({"w", "t", "home", 20});
  const Headroom result = headroom(Instance(data), {.slice = "s"});
  EXPECT_EQ(result.factor, 0);
  EXPECT_THAT(summarize(result), HasSubstr("however little"));
}

TEST(Headroom, NamesTheQuotaThatHoldsItBack) {
  InstanceData data{.nodes = {{.id = "dc",
                               .capacity = 40,
                               .activation = 8,
                               .cloud = true,
                               .servers = 4,
                               .quotas = {{"idle", 0.5}}}},
                    .slices = {{"busy"}, {"idle"}},
                    .users = {{"u", "busy", "dc", 10}},
                    .sharing = Sharing::local};
  const Headroom kept_free = headroom(Instance(data));
  expect_encloses(kept_free, 2);
  EXPECT_THAT(kept_free.bottlenecks, Contains(FieldsAre("min_share", "idle", "node dc", "")));
  EXPECT_NEAR(kept_free.upgrades.at(0).factor, 4, 0.05);

  data.nodes[0].quotas = {{"busy", 0, 0.4}};
  const Headroom capped = headroom(Instance(data));
  expect_encloses(capped, 1.6);
  EXPECT_THAT(summarize(capped), HasSubstr("the maximum share of busy on node dc"));
}

TEST(Headroom, HasNoFalseLimitAgainstBruteForce) {
  for_each_model(2, kTinier, [](const Instance& instance) {
    InstanceData tiny = counting(instance.data());
    for (User& user : tiny.users) {
      scale_demand(user, 1e-3);
    }
    const double servable = brute_force(Instance(tiny)).weight;
    if (servable == 0) {
      EXPECT_THROW(headroom(instance), InputError);
      return;
    }
    const Headroom result = headroom(instance, {.upgrades = 0});
    EXPECT_EQ(static_cast<double>(result.plan.assignments.size()), servable);
    expect_encloses(result, result.factor);
    InstanceData above = counting(result.instance.data());
    for (User& user : above.users) {
      scale_demand(user, 1.0001 * result.limit / result.factor);
    }
    EXPECT_LT(brute_force(Instance(above)).weight, servable);
  });
}

TEST(Headroom, BlamesNoFailureForAnInterrupt) {
  const Instance instance(two_ways());
  std::size_t polls = 0;
  std::size_t patience = SIZE_MAX;
  const HeadroomOptions options{
      .solve = {.threads = 1, .should_stop = [&] { return ++polls > patience; }},
      .failures = list_failures(instance),
      .upgrades = 0};
  headroom(instance, options);
  const std::size_t all_polls = polls;
  int with_unchecked = 0;
  for (patience = 0; patience < all_polls; patience += 1 + all_polls / 200) {
    SCOPED_TRACE(patience);
    polls = 0;
    const Headroom result = headroom(instance, options);
    EXPECT_LE(result.factor, result.limit);
    EXPECT_GE(result.limit, 1.5);
    if (!result.failure.empty()) {
      EXPECT_EQ(result.failure, "link home-near");
      EXPECT_NEAR(result.factor, 1.5, 0.01);
    } else if (result.factor > 0) {
      EXPECT_THAT(result.notes, ElementsAre(HasSubstr("the 8 failures left unchecked")));
      ++with_unchecked;
    }
  }
  EXPECT_GT(with_unchecked, 0);
}

}  // namespace
}  // namespace jsrin::testing
