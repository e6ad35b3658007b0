#include "jsrin/timeline.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "helpers/brute_force.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "io/traffic.hpp"
#include "jsrin/check.hpp"
#include "jsrin/error.hpp"
#include "studies/day_book.hpp"
#include "studies/networks.hpp"

namespace jsrin::testing {
namespace {

using ::testing::HasSubstr;

Periods series(const std::vector<InstanceData>& days, double length = 2) {
  return {days.size(), [=](std::size_t position) {
            return Period{"t" + std::to_string(position), length, Instance(days[position])};
          }};
}

/// One user, then three, who need both nodes, then none.
std::vector<InstanceData> rush_hour() {
  InstanceData quiet = two_ways();
  quiet.nodes[kNear].activation = 5;
  quiet.nodes[kFar].activation = 7;
  InstanceData busy = quiet;
  busy.users.push_back({"v", "s", "home", 10});
  busy.users.push_back({"w", "s", "home", 10});
  InstanceData night = quiet;
  night.users.clear();
  return {quiet, busy, night};
}

TEST(Timeline, AddsUpTheDay) {
  const Timeline day = timeline(series(rush_hour()));
  ASSERT_EQ(day.rows.size(), 3U);
  EXPECT_NEAR(day.rows[0].energy.total, 25, 1e-9);
  EXPECT_NEAR(day.rows[1].energy.total, 20 + 20 + 40 + 12, 1e-9);
  EXPECT_EQ(day.rows[1].moved, 0U);
  EXPECT_EQ(day.rows[1].woken, 1U);
  EXPECT_EQ(day.rows[2].dropped, 0U);
  EXPECT_NEAR(day.energy, 2 * (25 + 92), 1e-9);
  EXPECT_NEAR(day.kwh.value(), 0.234, 1e-12);
  EXPECT_EQ(day.peak, 1U);
  EXPECT_NEAR(day.energy_if_awake, 2 * (32 + 92 + 12), 1e-9);
  EXPECT_LE(day.gap.value(), 1e-4);
  // 20, and half of the activation for half of the capacity.
  EXPECT_NEAR(day.move_cost, 2.25, 0.051);
  EXPECT_THAT(summarize(day), HasSubstr("busiest period, t1, with its 2 nodes always awake"));
  EXPECT_THAT(to_csv(day), HasSubstr("\nt1,2,3,3,92,50,12,30,"));
}

TEST(Timeline, HoldsThePlanThatIsCheapestOverTheDayAndNotAtThePeak) {
  // At a rate of 10, "near" takes 20 + 15 W and "far" 40 W; at a rate of 1, 2 + 15 W and 4 W.
  InstanceData busy = two_ways();
  busy.nodes[kNear].activation = 15;
  InstanceData quiet = busy;
  quiet.users[0].rate = 1;
  const Timeline day = timeline(series({busy, quiet}, 1), {.solve = {.move_cost = 0}});
  EXPECT_NEAR(day.used.energy, 35 + 4, 1e-6);
  EXPECT_NEAR(day.baseline.value().used.energy, 40 + 4, 1e-6);
}

TEST(Timeline, ChargesTheBaselineForASliceThatIsAwayAtThePeak) {
  InstanceData busy = two_ways();
  busy.sharing = Sharing::local;
  busy.slices.push_back({"night"});
  InstanceData night = busy;
  night.users = {{"owl", "night", "home", 1}};
  EXPECT_NEAR(timeline(series({busy, night}, 1)).baseline.value().used.energy, 20 + 2, 1e-6);
}

TEST(Timeline, HasItsPlansOwnEnergyForTheBaselineOfOnePeriodInAnyModel) {
  for_each_model(1, kTiny, [&](const Instance& instance) {
    const Plan plan = solve(instance, {.method = Method::wf});
    const Verdict verdict = check(instance, plan);
    HeldEnergy held(instance.data());
    held.add(instance, admitted_users(instance, plan), 2);
    const EnergyByPayer energy = held.holding(instance, plan, verdict);
    const double total = verdict.totals.energy.total;
    EXPECT_NEAR(energy.total(), 2 * total, 1e-9 * total);
    EXPECT_NEAR(energy.links, 2 * energy_of_links(instance.data(), verdict), 1e-9 * total);
  });
}

TEST(Timeline, ShowsAnOutageButNotANodeThatOnlyForwards) {
  std::vector<InstanceData> days{two_ways(), two_ways()};
  days[1].nodes[kNear].capacity = 0;
  const Timeline day = timeline(series(days));
  EXPECT_EQ(day.rows[1].moved, 1U);
  EXPECT_FLOAT_EQ(day.frames[0].node_load[kNear], 0.5);
  EXPECT_TRUE(std::isnan(day.frames[1].node_load[kNear]));
  EXPECT_EQ(day.frames[1].node_load[kHome], 0);
}

TEST(Timeline, WeighsMovesFromThePlanBeforeTheFirstPeriod) {
  InstanceData data = two_ways();
  const Plan before = solve(Instance(data));
  data.nodes[kFar].energy = 0.95;
  EXPECT_EQ(timeline(series({data}), {.solve = {.start = before}}).rows[0].moved, 0U);
}

TEST(Timeline, KeepsFewFramesOfManyPeriods) {
  const Timeline day =
      timeline(series(std::vector(1000, two_ways())), {.solve = {.method = Method::wf}});
  EXPECT_EQ(day.rows.size(), 1000U);
  EXPECT_EQ(day.frames.size(), 250U);
  EXPECT_FALSE(day.gap);
}

TEST(Timeline, BoundsEveryPeriodWhileItCarriesPricesOver) {
  Random random(1);
  for_each_model(1, kTiny, [&](const Instance& instance) {
    std::vector<InstanceData> days(3, instance.data());
    for (InstanceData& data : days) {
      const double load = random.uniform(0.3, 2.5);
      for (User& user : data.users) {
        user.rate *= load;
      }
      data.users.erase(data.users.begin() + random.below(static_cast<int>(data.users.size())));
      data.nodes[random.below(data.nodes.size())].capacity = 0;
    }
    const auto expect_true_bound = [](auto, const auto&, const Instance& period, const Plan& plan) {
      const Optimum best = brute_force(period);
      EXPECT_TRUE(check(period, plan).valid());
      EXPECT_GE(plan.bound.value(),
                period.alpha() * best.weight - best.energy - tolerance_of(plan));
    };
    EXPECT_EQ(
        timeline(series(days), {.on_period = expect_true_bound, .baseline = false}).rows.size(),
        3U);
  });
}

TEST(Timeline, ScoresAPolicyByTheCheckerAlone) {
  int starts = 0;
  const Policy far_only = [&](const Instance& instance, const std::optional<Plan>& last) {
    starts += last ? 1 : 0;
    Plan plan{.totals = Totals{.objective = 1e9}, .bound = 1e9, .gap = 0, .shares = {{"s", 1}}};
    if (!instance.data().users.empty()) {
      plan.assignments.push_back({"u", {"home", "far"}, {{"far", 10}}});
    }
    return plan;
  };
  const Timeline day =
      timeline(series(rush_hour()), {.solve = {.move_cost = 1}, .policy = far_only});
  EXPECT_EQ(starts, 2);
  EXPECT_EQ(day.rows[1].accepted, 1U);
  EXPECT_NEAR(day.rows[1].energy.total, 47, 1e-9);
  EXPECT_FALSE(day.gap);
  EXPECT_THAT(summarize(day), HasSubstr("a policy cannot weigh the costs"));
}

TEST(Timeline, RefusesAPolicyThatBreaksARuleAndPeriodsOfAnotherNetwork) {
  const Policy cheat = [](const Instance&, const std::optional<Plan>&) {
    return Plan{.shares = {{"s", 1}}, .assignments = {{"u", {"home"}, {{"home", 10}}}}};
  };
  EXPECT_THAT([&] { timeline(series(rush_hour()), {.policy = cheat}); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("plan for \"t0\" does not fit")));
  std::vector<InstanceData> days{two_ways(), two_ways()};
  days[1].links.pop_back();
  EXPECT_THROW(timeline(series(days)), InputError);
  EXPECT_THROW(timeline(series({})), InputError);
  EXPECT_THROW(timeline(series({two_ways()}, 0)), InputError);
}

TEST(Timeline, KeepsItsFinishedRowsWhenStopped) {
  std::size_t finished = 0;
  const Timeline day =
      timeline(series(rush_hour()), {.solve = {.should_stop = [&] { return finished == 2; }},
                                     .on_period = [&](auto, auto&, auto&, auto&) { ++finished; }});
  EXPECT_TRUE(day.interrupted);
  EXPECT_EQ(day.rows.size(), 2U);
  EXPECT_NEAR(day.energy, 2 * (25 + 92), 1e-9);
}

TEST(Timeline, KeepsTheBoundOfADayWithoutEnergy) {
  const Instance instance(two_ways());
  const Plan idle{.bound = 50, .gap = 5, .shares = {{"s", 1}}};
  Timeline day{.network = instance};
  DayBook book(day, 1);
  book.enter({"night", 1, instance}, idle, {check(instance, idle), {false}}, 0);
  book.close();
  EXPECT_EQ(day.gap, 5);
  EXPECT_THAT(summarize(day), HasSubstr("another schedule may admit more users"));
}

}  // namespace
}  // namespace jsrin::testing
