#include <gmock/gmock.h>

#include <cmath>

#include "helpers/wider_instances.hpp"
#include "jsrin/live.hpp"

namespace jsrin::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using Table = std::vector<std::vector<double>>;

void expect_near(const Table& kept, const Table& counted) {
  ASSERT_EQ(kept.size(), counted.size());
  for (std::size_t row = 0; row < kept.size(); ++row) {
    ASSERT_EQ(kept[row].size(), counted[row].size());
    for (std::size_t place = 0; place < kept[row].size(); ++place) {
      const double wanted = counted[row][place];
      if (kept[row][place] != wanted) {
        EXPECT_NEAR(kept[row][place], wanted, wanted == 0 ? 0 : 1e-8 * (1 + wanted));
      }
    }
  }
}

/// Against the checker, which shares no bookkeeping with the ledger.
void expect_recount(const LiveLedger& ledger) {
  const auto [instance, plan] = ledger.plan();
  const Verdict verdict = check(instance, plan);
  ASSERT_TRUE(verdict.valid()) << verdict.violations.front().message;
  EXPECT_EQ(ledger.size(), verdict.totals.accepted);
  EXPECT_NEAR(ledger.energy(), verdict.totals.energy.total, 1e-8 * (1 + ledger.energy()));
  EXPECT_EQ(ledger.servers(), verdict.servers);
  expect_near(ledger.load(Places::nodes), verdict.node_load);
  expect_near(ledger.load(Places::resources), verdict.resource_load);

  Table both_ways = ledger.load(Places::links);
  const Table back = ledger.load(Places::returns);
  for (std::size_t slice = 0; slice < back.size(); ++slice) {
    for (std::size_t link = 0; link < back[slice].size(); ++link) {
      if (instance.data().links[link].duplex) {
        both_ways[slice][link] += back[slice][link];
        EXPECT_NEAR(back[slice][link], verdict.return_load[slice][link], 1e-6);
      }
    }
  }
  expect_near(both_ways, verdict.link_load);

  Table kind_load;
  for (const std::string& kind : ledger.kinds()) {
    kind_load.push_back(
        verdict.kind_load[std::ranges::find(verdict.kinds, kind) - verdict.kinds.begin()]);
  }
  expect_near(ledger.load(Places::kinds), kind_load);
}

/// Books one of the user's placements, and holds it to its word. Returns whether there is any.
bool book_any(LiveLedger& ledger, const User& user, Random& random) {
  const std::vector<Placement> placements = ledger.placements(user, 3);
  EXPECT_LE(placements.size(), 3);
  // Those that differ only by rounding keep the order in which they were found.
  for (std::size_t rank = 1; rank < placements.size(); ++rank) {
    EXPECT_GE(placements[rank].energy, (1 - 1e-8) * placements[rank - 1].energy);
  }
  if (placements.empty()) {
    return false;
  }
  const Placement& chosen = random.pick(placements);
  const double before = ledger.energy();
  const double slack = 1e-8 * (1 + before + chosen.energy);
  EXPECT_NEAR(ledger.book(user, chosen.assignment), chosen.energy, slack);
  EXPECT_NEAR(ledger.energy(), before + chosen.energy, slack);
  const double delay = ledger.plan().plan.assignments.back().delay;
  EXPECT_NEAR(chosen.assignment.delay, delay, 1e-9 * delay);
  return true;
}

TEST(LiveLedger, EqualsARecountAfterAnyBookingsAndReleases) {
  int booked = 0;
  int refused = 0;
  Random random(1);
  for_each_model(1, {.nodes = 6, .users = 8}, [&](const Instance& instance) {
    // Half the ledgers have seen no user before.
    InstanceData known = instance.data();
    known.users.resize(random.chance(0.5) ? 0 : known.users.size());
    LiveLedger ledger{Instance(known)};
    for (int step = 0; step < 40 && !instance.data().users.empty(); ++step) {
      User user = random.pick(instance.data().users);
      user.id += random.chance(0.5) ? "" : " again";
      if (ledger.contains(user.id)) {
        ledger.release(user.id);
      } else {
        ++(book_any(ledger, user, random) ? booked : refused);
      }
      expect_recount(ledger);
    }
  });
  EXPECT_GT(booked, 200);
  EXPECT_GT(refused, 100);
}

Assignment mutated(Assignment assignment, const InstanceData& data, Random& random) {
  const std::string& node = random.pick(data.nodes).id;
  const int change = random.below(8);
  if (change == 0) {
    assignment.route.push_back(node);
  } else if (change == 1) {
    assignment.route[random.below(assignment.route.size())] = node;
  } else if (change == 2) {
    assignment.route.pop_back();
  } else if (change == 3) {
    assignment.compute.push_back({node, random.below(3) - 1.0});
  } else if (change == 4 && !assignment.compute.empty()) {
    assignment.compute.front().work *= 1 + 3 * std::pow(10, -random.below(10));
  } else if (change == 5 && assignment.stages && !assignment.stages->empty()) {
    assignment.stages->front() = random.below(4);
  }
  return assignment;
}

TEST(LiveLedger, BooksJustWhatTheCheckerPassesAndElseChangesNothing) {
  int booked = 0;
  std::set<std::string> rules;
  Random random(2);
  for_each_model(1, {.nodes = 6, .users = 12}, [&](const Instance& instance) {
    LiveLedger empty(instance);
    LiveLedger ledger(instance);
    Plan plan{.shares = ledger.shares()};
    for (const User& user : instance.data().users) {
      // These may no longer fit.
      for (const Placement& placement : empty.placements(user)) {
        plan.assignments.push_back(mutated(placement.assignment, instance.data(), random));
        const Verdict verdict = check(instance, plan);
        try {
          ledger.book(user, plan.assignments.back());
          ASSERT_TRUE(verdict.valid()) << verdict.violations.front().message;
          ++booked;
          break;
        } catch (const RuleError& error) {
          ASSERT_FALSE(verdict.valid()) << error.what();
          EXPECT_EQ(error.violation().rule, verdict.violations.front().rule);
          rules.insert(error.violation().rule);
          plan.assignments.pop_back();
        }
      }
      EXPECT_EQ(ledger.size(), plan.assignments.size());
    }
    expect_recount(ledger);
  });
  EXPECT_GT(booked, 100);
  EXPECT_THAT(rules, ::testing::IsSupersetOf({"C2", "C5", "C6", "route", "quota"}));
}

TEST(LiveLedger, StartsFromAPlanWithItsSharesAndLoads) {
  for_each_model(1, kTiny, [](const Instance& instance) {
    const Plan plan = solve(instance, {.threads = 1});
    LiveLedger ledger = LiveLedger::from_plan(instance, plan);
    expect_recount(ledger);
    EXPECT_NEAR(ledger.energy(), energy_of(plan), 1e-8 * (1 + energy_of(plan)));
    for (std::size_t slice = 0; slice < plan.shares.size(); ++slice) {
      EXPECT_EQ(ledger.shares()[slice].share, plan.shares[slice].share);
    }
    for (const Assignment& assignment : plan.assignments) {
      ledger.release(assignment.user);
    }
    expect_recount(ledger);
  });
}

/// Waking makes the division of work a problem of its own, so the search may miss the optimum.
TEST(LiveLedger, FindsRoomWheneverThereIsSomeAndNearlyAlwaysTheLeastEnergy) {
  int placed = 0;
  int optimal = 0;
  for_each_model(1, {.nodes = 6, .users = 1, .slices = 1}, [&](const Instance& whole) {
    for (const User& user : whole.data().users) {
      InstanceData data = whole.data();
      data.users = {user};
      data.users.front().weight = 1;
      data.alpha.reset();
      const Instance alone(data);
      const Plan best = solve_with(alone, Method::exact);
      const std::vector<Placement> found = LiveLedger(alone, best.shares).placements(user, 1);
      ASSERT_EQ(found.size(), best.assignments.size());
      if (!found.empty()) {
        ++placed;
        optimal += LiveLedger(alone).energy() + found.front().energy <= energy_of(best) * 1.0001;
      }
    }
  });
  RecordProperty("optimal", std::to_string(optimal) + " of " + std::to_string(placed));
  EXPECT_GT(placed, 10);
  EXPECT_GE(optimal, 0.95 * placed);
}

/// What the search has learnt of a full network must not hide the room that comes back.
TEST(LiveLedger, FindsWhatAFreshLedgerDoes) {
  Random random(3);
  for_each_small_instance(1, {.nodes = 7, .users = 30}, [&](const Instance& instance) {
    LiveLedger ledger(instance);
    for (int step = 0; step < 60 && !instance.data().users.empty(); ++step) {
      const User& user = random.pick(instance.data().users);
      if (ledger.contains(user.id)) {
        ledger.release(user.id);
        continue;
      }
      const std::vector<Placement> found = ledger.placements(user, 1);
      ASSERT_EQ(found.size(),
                LiveLedger::from_plan(instance, ledger.plan().plan).placements(user, 1).size());
      if (!found.empty()) {
        ledger.book(user, found.front().assignment);
      }
    }
  });
}

TEST(LiveLedger, GathersRoomFromManyNodesOfADenseNetwork) {
  InstanceData data{.slices = {{"s"}}};
  for (int node = 0; node < 60; ++node) {
    data.nodes.push_back({std::to_string(node), 1, 0, 1 + 0.01 * node, 0, node == 0});
    for (int other = 0; other < node; ++other) {
      data.links.push_back({std::to_string(node), std::to_string(other), 100, 0, 0.001});
    }
  }
  LiveLedger ledger{Instance(data)};
  const std::vector<Placement> found = ledger.placements({"u", "s", "59", 20});
  ASSERT_FALSE(found.empty());
  EXPECT_GE(found.front().assignment.compute.size(), 20);
}

class ThreeNodes : public ::testing::Test {
 protected:
  const Instance instance{
      {.nodes = {{"a", 20, 2, 1, 4}, {"b", 30, 1, 2, 3}, {"dc", 250, 1, 5, 5, true}},
       .links = {{"a", "b", 100, 1, 2}, {"b", "dc", 100, 3, 4}},
       .slices = {{"video", 0.1}, {"control", 0.5}}}};
  const User user{"u1", "video", "a", 16, 500};
  LiveLedger ledger{instance, {{"video", 0.5}, {"control", 0.5}}};
};

TEST_F(ThreeNodes, PlacementsDoWithoutTheBusiestNodeOfThoseBefore) {
  const std::vector<Placement> found = ledger.placements(user);
  ASSERT_EQ(found.size(), 3);
  EXPECT_THAT(found[0].assignment.route, ElementsAre("a", "b"));
  EXPECT_DOUBLE_EQ(found[0].energy, 10 * 1 + 6 * 2 + 16 * 2 + 4 + 3);
  EXPECT_DOUBLE_EQ(found[0].assignment.delay, 10 * 2 + 6 * 1 + 16 * 1);
  EXPECT_DOUBLE_EQ(found[1].energy, 15 * 2 + 1 * 5 + 16 * 6 + 3 + 5);
  EXPECT_DOUBLE_EQ(found[2].energy, 16 * 5 + 16 * 6 + 5);
  ledger.book(user, found[0].assignment);
  EXPECT_THAT(ledger.room(Places::nodes),
              ElementsAre(ElementsAre(0, 9, 125), ElementsAre(10, 15, 125)));
  EXPECT_THAT(ledger.room(Places::returns)[0], ElementsAre(34, 50));
  EXPECT_DOUBLE_EQ(ledger.release("u1"), 61);
}

TEST_F(ThreeNodes, RefusesWithTheRuleOrTheKey) {
  const auto refusal = [](auto call) -> std::string {
    try {
      call();
    } catch (const InputError& error) {
      return error.what();
    }
    return "";
  };
  const Assignment in_cloud{"u1", {"a", "b", "dc"}, {{"dc", 16}}};
  EXPECT_THAT(refusal([&] {
                ledger.book({"u1", "video", "a", 16, 10}, in_cloud);
              }),
              HasSubstr("C9"));
  EXPECT_THAT(refusal([&] {
                ledger.book({"u1", "video", "a", -1}, in_cloud);
              }),
              HasSubstr("rate: "));
  EXPECT_THAT(refusal([&] {
                ledger.book({"u2", "video", "a", 16}, in_cloud);
              }),
              HasSubstr("not for"));
  EXPECT_THAT(refusal([&] { ledger.release("u1"); }), HasSubstr("not booked"));
  EXPECT_THAT(refusal([&] {
                LiveLedger(instance, {{"video", 0.6}, {"control", 0.4}});
              }),
              HasSubstr("C7"));
  ledger.book(user, in_cloud);
  EXPECT_THAT(refusal([&] { ledger.book(user, in_cloud); }), HasSubstr("C1"));
  EXPECT_EQ(ledger.size(), 1);
}

TEST_F(ThreeNodes, AUserWhoNeedsWhatNoNodeHasGetsNoPlacement) {
  User camera = user;
  camera.chain = {{.work = 1, .needs = {{"gpu", 1}}}};
  EXPECT_TRUE(ledger.placements(camera).empty());
  EXPECT_THROW(ledger.book(camera, {.user = "u1", .route = {"a"}, .stages = {{0}}}), RuleError);
}

TEST_F(ThreeNodes, RoundingDoesNotPileUp) {
  Random random(4);
  for (int step = 0; step < 3000; ++step) {
    const User next{std::to_string(random.below(9)), "video", "a", random.uniform(0.1, 9)};
    if (ledger.contains(next.id)) {
      ledger.release(next.id);
    }
    if (const std::vector<Placement> found = ledger.placements(next, 1); !found.empty()) {
      ledger.book(next, found.front().assignment);
    }
  }
  expect_recount(ledger);
}

}  // namespace
}  // namespace jsrin::testing
