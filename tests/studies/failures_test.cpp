#include "jsrin/failures.hpp"

#include <gmock/gmock.h>

#include "helpers/brute_force.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "studies/networks.hpp"

namespace jsrin::testing {
namespace {

using ::testing::HasSubstr;

TEST(Failures, CountWhoIsHitMovedAndLost) {
  InstanceData data = two_ways();
  data.users.push_back({"v", "s", "home", 10});
  data.users.push_back({"local", "s", "far", 5});
  const Instance instance(data);
  const Failures study = failures(instance, list_failures(instance));
  EXPECT_EQ(to_csv(study),
            "kind,failed,hit,lost,lost_at_node,moved,accepted,max_accepted,energy,lost_s,"
            "woken,wakes,needs_waking,needs_waking_rate,to_wake,lost_rate,at_node_rate,"
            "cut_off_users,cut_off_rate,capacity_users,capacity_rate,delay_users,delay_rate,"
            "rate_lost_s\n"
            "link,home-near,2,1,0,1,2,2,55,1,0,,0,0,,10,0,0,0,1,10,0,0,10\n"
            "link,home-far,0,0,0,0,3,3,55,0,0,,0,0,,0,0,0,0,0,0,0,0,0\n"
            "link,near-dc,0,0,0,0,3,3,55,0,0,,0,0,,0,0,0,0,0,0,0,0,0\n"
            "link,far-dc,0,0,0,0,3,3,55,0,0,,0,0,,0,0,0,0,0,0,0,0,0\n"
            "node,home,2,2,2,0,1,1,15,0,0,,0,0,,20,20,0,0,0,0,0,0,0\n"
            "node,near,2,1,0,1,2,2,55,1,0,,0,0,,10,0,0,0,1,10,0,0,10\n"
            "node,far,1,1,1,0,2,2,40,0,0,,0,0,,5,5,0,0,0,0,0,0,0\n"
            "node,dc,0,0,0,0,3,3,55,0,0,,0,0,,0,0,0,0,0,0,0,0,0\n");
  EXPECT_THAT(summarize(study), HasSubstr("2 single points of failure: link home-near, node near"));
  EXPECT_THAT(summarize(study), HasSubstr("no slice survives"));
}

TEST(Failures, HitBothDirectionsOfADuplexLinkAndCountServers) {
  InstanceData data = two_ways();
  data.links[0] = {.from = "near", .to = "home", .capacity = 25, .energy = 1, .duplex = true};
  data.nodes[kFar].servers = 8;
  data.nodes[kFar].activation = 8;
  const Instance instance(data);
  const FailureRow row = failures(instance, {list_failures(instance).front()}).rows.at(0);
  EXPECT_EQ(row.hit, 1U);
  EXPECT_EQ(row.energy, 42);
  EXPECT_THAT(row.servers, ::testing::ElementsAre(::testing::FieldsAre(kNear, 0),
                                                  ::testing::FieldsAre(kFar, 2)));
}

TEST(Failures, DropNobodyWhoFitsOnAServerThatIsAwake) {
  InstanceData data = two_ways();
  data.alpha = 45;
  data.links[1].capacity = 25;
  data.nodes[kFar] = {
      .id = "far", .capacity = 22, .energy = 3, .activation = 200, .servers = 2, .always_on = true};
  data.users = {{"u", "s", "home", 10}, {"v", "s", "home", 10}, {"w", "s", "far", 0.5}};
  const Instance instance(data);
  EXPECT_GE(failures(instance, {list_failures(instance).front()}).rows.at(0).accepted, 2U);
}

TEST(Failures, TellALossThatReplanningAvoids) {
  // Both slices are short of "home-far" only because the plan gives one of them most of the share.
  InstanceData data = two_ways();
  data.links[1].capacity = 20;
  data.slices.push_back({"t"});
  data.users.push_back({"v", "t", "home", 5});
  const Instance instance(data);
  const Plan plan{.shares = {{"s", 0.4}, {"t", 0.6}},
                  .assignments = {{"u", {"home", "near", "dc"}, {{"near", 8}, {"dc", 2}}},
                                  {"v", {"home", "near"}, {{"near", 5}}}}};
  const std::vector<Failure> list{list_failures(instance).front()};
  const FailureRow mended = failures(instance, list, {.solve = {.start = plan}}).rows.at(0);
  EXPECT_EQ(mended.lost, 1U);
  EXPECT_EQ(mended.max_accepted, 2U);
  EXPECT_EQ(failures(instance, list, {.solve = {.start = plan}, .replan = true}).rows.at(0).lost,
            0U);
}

TEST(Failures, TakeAPlanThatUsesTheCheckersMargin) {
  InstanceData data = two_ways();
  data.users[0].rate = 20 * (1 + 1.6e-6);
  const Instance instance(data);
  const Plan plan{.shares = {{"s", 1}},
                  .assignments = {{"u", {"home", "near"}, {{"near", 20 * (1 + 0.8e-6)}}}}};
  const auto judge = [](std::size_t, const Instance& failed, const Plan& after) {
    EXPECT_TRUE(check(failed, after).valid());
  };
  const Failures study = failures(instance, {list_failures(instance)[1]},
                                  {.solve = {.start = plan}, .on_plan = judge});
  EXPECT_EQ(study.rows.at(0).accepted, 1U);
}

void expect_others_stay(const Plan& before, const Plan& after, std::size_t hit) {
  std::size_t same = 0;
  for (const Assignment& now : after.assignments) {
    const auto then = std::ranges::find(before.assignments, now.user, &Assignment::user);
    ASSERT_NE(then, before.assignments.end());
    const auto is_same = [](const Compute& one, const Compute& other) {
      return one.node == other.node && std::abs(one.work - other.work) < 1e-9;
    };
    same +=
        now.route == then->route && std::ranges::equal(now.compute, then->compute, is_same) ? 1 : 0;
  }
  EXPECT_EQ(same + hit, before.assignments.size());
  for (std::size_t slice = 0; slice < before.shares.size(); ++slice) {
    EXPECT_NEAR(after.shares[slice].share, before.shares[slice].share, 1e-12);
  }
}

TEST(Failures, LeaveTheOthersAloneAndClaimNothingFalse) {
  int turn = 0;
  for_each_model(1, kTinier, [&](const Instance& instance) {
    const Method method = std::array{Method::search, Method::exact, Method::wf}[turn++ % 3];
    const std::vector<Failure> list = list_failures(instance);
    std::vector<Plan> plans(list.size());
    const auto judge = [&](std::size_t row, const Instance& failed, const Plan& plan) {
      EXPECT_TRUE(check(failed, plan).valid());
      const Optimum best = brute_force(failed);
      EXPECT_EQ(plan.bound.has_value(), method != Method::wf);
      if (plan.bound) {
        EXPECT_GE(*plan.bound, failed.alpha() * best.weight - best.energy - tolerance_of(plan));
      }
      EXPECT_GE(static_cast<double>(plan.max_accepted.value()),
                brute_force(Instance(counting(failed.data()))).weight);
      plans[row] = plan;
    };
    const Failures study =
        failures(instance, list, {.solve = {.method = method}, .on_plan = judge});
    for (std::size_t row = 0; row < list.size(); ++row) {
      expect_others_stay(study.plan, plans[row], study.rows.at(row).hit);
    }
  });
}

TEST(Failures, ExactReplanningAdmitsAsManyAsBruteForce) {
  for_each_model(1, kTinier, [](const Instance& given) {
    const Instance instance(counting(given.data()));
    const auto judge = [](std::size_t, const Instance& failed, const Plan& plan) {
      const double most = brute_force(failed).weight;
      EXPECT_EQ(static_cast<double>(plan.assignments.size()), most);
      EXPECT_EQ(static_cast<double>(plan.max_accepted.value()), most);
    };
    failures(instance, list_failures(instance),
             {.solve = {.method = Method::exact}, .replan = true, .on_plan = judge});
  });
}

TEST(Failures, AreTheSameOnAnyNumberOfThreads) {
  const Instance instance = small_instance("thin-links", 1, {.nodes = 12, .users = 20});
  const Plan plan = solve_with(instance, Method::wf);
  const auto table = [&](int threads) {
    return to_csv(failures(instance, list_failures(instance),
                           {.solve = {.threads = threads, .start = plan}}));
  };
  EXPECT_EQ(table(1), table(3));
}

TEST(Failures, RefuseAPlanOrAFailureOfAnotherInstance) {
  const Instance instance(two_ways());
  const Plan stranger{.shares = {{"s", 1}}, .assignments = {{"x", {"home"}, {{"home", 1}}}}};
  EXPECT_THAT([&] { failures(instance, {}, {.solve = {.start = stranger}}); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("user \"x\": there is no such user")));
  EXPECT_THROW(failures(instance, {{.links = {4}}}), InputError);
}

TEST(Failures, KeepTheFirstRowsWhenStopped) {
  const Instance instance(two_ways());
  std::size_t finished = 0;
  const Failures study =
      failures(instance, list_failures(instance),
               {.solve = {.threads = 1, .should_stop = [&] { return finished == 3; }},
                .on_progress = [&](std::size_t done, std::size_t) { finished = done; }});
  EXPECT_TRUE(study.interrupted);
  EXPECT_EQ(study.rows.size(), 3U);
}

TEST(Failures, TellWhichCostsWereWeighed) {
  const auto summary = [](const FailureOptions& options) {
    return summarize(failures(Instance(two_ways()), {}, options));
  };
  EXPECT_THAT(summary({.solve = {.wake_cost = 4}}), HasSubstr("so they had no effect"));
  EXPECT_THAT(summary({.solve = {.wake_cost = 4}, .replan = true}),
              HasSubstr("2 W for a move, 4 W for waking a node"));
  const std::string blind =
      summary({.solve = {.method = Method::wf, .move_cost = 3}, .replan = true});
  EXPECT_THAT(blind, HasSubstr("wf cannot weigh the costs of changes, so they had no effect"));
  EXPECT_THAT(blind, ::testing::Not(HasSubstr("for a move")));
}

}  // namespace
}  // namespace jsrin::testing
