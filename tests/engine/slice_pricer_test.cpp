#include "solvers/exact/slice_pricer.hpp"

#include <gtest/gtest.h>

#include "helpers/solving.hpp"
#include "solvers/exact/branching.hpp"
#include "solvers/exact/slice_lp.hpp"

namespace jsrin {
namespace {

/// Two users at "a". Each pays its rate for computing, and twice that for the link to the cloud.
struct PricedPair {
  PricedPair() : problem(make()), pricer(problem, {}) { take_answers(); }

  static Instance make() {
    return Instance(
        InstanceData{.nodes = {{.id = "a", .capacity = 100, .energy = 1},
                               {.id = "dc", .capacity = 100, .energy = 1, .cloud = true}},
                     .links = {{.from = "a", .to = "dc", .capacity = 100, .energy = 2}},
                     .slices = {{"all"}},
                     .users = {{"small", "all", "a", 1}, {"large", "all", "a", 3}}});
  }

  void take_answers() {
    restrictions.set(problem, 0, answers.get(), problem.computing(), 1, 1, viable);
    index.clear(problem, 2);
    for (const auto& row : restrictions.rows) {
      index.add(*row);
    }
  }

  /// Whether more than `count` users cross the link, with this price on the answer.
  void answer(int count, bool yes, double price) {
    answers = with_answer(nullptr, {.count = count, .link = 0}, yes, 2);
    take_answers();
    charges.charged_cuts = 1;
    charges.cut_prices[0] = price / problem.scale.energy;
  }

  /// The bound on the energy, in the instance's units.
  double least_energy() {
    const double worth = problem.users[0].worth;
    RoutePool found;
    const Line line = pricer.price(restrictions, charges, {{worth, worth}}, 1, 100, found);
    return (2 * worth - line.value) * problem.scale.energy;
  }

  /// Narrows the lists, and returns their lengths.
  std::vector<int> fix(double excess) {
    least_energy();
    viable = pricer.list_viable(restrictions, charges, excess / problem.scale.energy);
    take_answers();
    return {viable->lists[0].end - viable->lists[0].first,
            viable->lists[1].end - viable->lists[1].first};
  }

  Problem problem;
  SlicePricer pricer;
  std::shared_ptr<const Answers> answers;
  std::shared_ptr<const ViableRoutes> viable;
  Restrictions restrictions;
  CutIndex index;
  Charges charges{.cuts = &index};
};

TEST(SlicePricer, RewardsCrossingALinkOnWhichUsersAreDemanded) {
  // The best plan sends the small user, and takes 6. Any price from 2 to 6 proves that.
  for (const auto& [price, bound] : {std::pair{1.0, 5.0}, {2, 6}, {5, 6}, {9, 3}}) {
    PricedPair pair;
    pair.answer(0, true, price);
    EXPECT_NEAR(pair.least_energy(), bound, 1e-6) << price;
  }
}

TEST(SlicePricer, ChargesForCrossingALinkOnWhichUsersAreLimited) {
  PricedPair pair;
  pair.answer(1, false, 3);
  EXPECT_NEAR(pair.least_energy(), 4 - 3, 1e-6);
}

TEST(SlicePricer, KeepsJustTheRoutesThatCostLessThanTheExcessMore) {
  for (const double first_excess : {0.0, 10.0}) {
    for (const auto& [excess, lengths] :
         {std::pair{1.9, std::vector{1, 1}}, {2.1, {2, 1}}, {5.9, {2, 1}}, {6.1, {2, 2}}}) {
      PricedPair pair;
      if (first_excess > 0) {
        pair.fix(first_excess);
      }
      EXPECT_EQ(pair.fix(excess), lengths) << excess;
    }
  }
}

TEST(SliceLp, WaivesADemandThatNoPlanMeetsAtTheCappedReward) {
  PricedPair pair;
  pair.answer(2, true, 0);
  RoutePool routes;
  for (const int member : {0, 1}) {
    routes.add(member, Route{{0, kNone, 0}, {1, 0, pair.problem.users[member].work}});
  }
  SliceLp lp(pair.problem, {});
  const auto expect_waiver_at = [&](double reward) {
    ASSERT_TRUE(lp.solve());
    EXPECT_NEAR(lp.waived(), 1, 1e-9);
    EXPECT_NEAR(lp.shortfall(), 0, 1e-9);
    lp.get_charges(pair.charges);
    EXPECT_NEAR(pair.charges.cut_prices[0], reward, 1e-9);
  };
  lp.open(pair.restrictions, {1, 1, 0}, 1e6, 7, nullptr);
  lp.add_routes(routes);
  expect_waiver_at(7);
  const std::shared_ptr<const WarmStart> start = lp.warm_start();
  EXPECT_TRUE(start->waiver_is_basic);
  lp.open(pair.restrictions, {1, 1, 0}, 1e6, 9, start.get());
  expect_waiver_at(9);
}

/// The first user is half at its own node, and half in the cloud.
Mixture half_in_cloud(const Problem& problem) {
  const double work = problem.users[0].work;
  Mixture mixture{.weights = {0.5, 0.5}};
  mixture.routes.add(0, Route{{0, kNone, work}});
  mixture.routes.add(0, Route{{0, kNone, 0}, {1, 0, work}});
  return mixture;
}

TEST(Brancher, AsksAboutAWaypointOnlyOnRequestAndInASmallSlice) {
  const auto waypoint_asked_about = [](int users, bool about_waypoints) {
    InstanceData data = PricedPair::make().data();
    for (int user = 2; user < users; ++user) {
      data.users.push_back({std::to_string(user), "all", "a", 1});
    }
    const Problem problem((Instance(std::move(data))));
    return Brancher(problem)
        .choose(0, half_in_cloud(problem), {.about_waypoints = about_waypoints})
        .at(0)
        .question.waypoint;
  };
  EXPECT_EQ(waypoint_asked_about(12, true), Waypoint{.node = 1});
  EXPECT_EQ(waypoint_asked_about(12, false), std::nullopt);
  EXPECT_EQ(waypoint_asked_about(13, true), std::nullopt);
}

TEST(SlicePricer, SendsAUserToItsWaypointWithOrWithoutAList) {
  for (const bool has_lists : {false, true}) {
    PricedPair pair;
    if (has_lists) {
      pair.fix(10);
    }
    pair.answers = with_answer(nullptr, {.member = 1, .waypoint = Waypoint{.node = 1}}, true, 2);
    pair.take_answers();
    EXPECT_NEAR(pair.least_energy(), 4 + 2 * 3, 1e-6);
  }
}

TEST(UserRestrictions, TheTwoAnswersAboutAWaypointDivideTheRoutes) {
  const std::vector<Route> routes = {{{0, kNone, 1}},
                                     {{0, kNone, 0}, {1, 0, 1}},
                                     {{0, kNone, 0}, {2, 1, 1}},
                                     {{0, kNone, 0}, {1, 0, 0}, {2, 2, 1}}};
  for (const auto& [waypoint, is_met] :
       {std::pair{Waypoint{.node = 1}, std::vector{false, true, false, true}},
        {{.node = 2}, {false, false, true, true}},
        {{.node = 2, .link = 2}, {false, false, false, true}}}) {
    for (const bool yes : {false, true}) {
      UserRestrictions user;
      user.add(waypoint, yes);
      EXPECT_EQ(user.must_be_admitted(), yes);
      EXPECT_EQ(user.admission_is_open(), !yes);
      for (std::size_t index = 0; index < routes.size(); ++index) {
        const std::span<const Hop> route = routes[index];
        bool is_reached = true;
        for (std::size_t length = 1; length < route.size(); ++length) {
          is_reached = is_reached && user.use_of(route.first(length)) != WalkUse::barred;
        }
        EXPECT_EQ(user.allows(route), is_met[index] == yes) << index;
        EXPECT_EQ(is_reached && user.use_of(route) == WalkUse::may_end, user.allows(route))
            << index;
      }
    }
  }
}

TEST(Brancher, AsksHowManyCrossALinkUnlessItIsFree) {
  const PricedPair pair;
  const Mixture mixture = half_in_cloud(pair.problem);
  const auto link_asked_about = [&](const Problem& problem) {
    return Brancher(problem).choose(0, mixture, {.about_links = true}).at(0).question.link;
  };
  EXPECT_EQ(link_asked_about(pair.problem), 0);
  EXPECT_EQ(link_asked_about(counting_problem(pair.problem)), kNone);
}

TEST(SlicePricer, PricesOnlyViableRoutes) {
  PricedPair pair;
  pair.fix(3);
  // The large user would take the reward if it still could.
  pair.answer(0, true, 9);
  EXPECT_NEAR(pair.least_energy(), 6, 1e-6);
}

}  // namespace
}  // namespace jsrin
