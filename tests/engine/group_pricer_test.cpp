#include "solvers/exact/group_pricer.hpp"

#include <gtest/gtest.h>

#include "helpers/solving.hpp"
#include "indexed/derived.hpp"
#include "solvers/exact/branching.hpp"
#include "solvers/exact/group_lp.hpp"

namespace jsrin {
namespace {

/// Two users at "a". Each pays its rate for computing, and twice that for the link to the cloud.
struct PricedPair {
  PricedPair() : problem(make()), pricer(problem, {}) { take_decisions(); }

  static Instance make() {
    return Instance(
        InstanceData{.nodes = {{.id = "a", .capacity = 100, .energy = 1},
                               {.id = "dc", .capacity = 100, .energy = 1, .cloud = true}},
                     .links = {{.from = "a", .to = "dc", .capacity = 100, .energy = 2}},
                     .slices = {{"all"}},
                     .users = {{"small", "all", "a", 1}, {"large", "all", "a", 3}}});
  }

  void take_decisions() {
    restrictions.set(problem, 0, decisions.get(), problem.computing(), 1, 1);
    index.clear(problem, 2);
    for (const auto& row : restrictions.rows) {
      index.add(*row);
    }
  }

  /// Whether more than `count` users cross the link, with this price on the decision.
  void decision(int count, bool up, double price) {
    decisions = with_decision(nullptr, {.count = count, .link = 0}, up, problem, 0);
    take_decisions();
    duals.priced_cuts = 1;
    duals.cut_duals[0] = price / problem.scale.energy;
  }

  /// The bound on the energy, in the instance's units.
  double least_energy() {
    const double worth = problem.users[0].worth;
    RoutePool found;
    const Line line = pricer.price(restrictions, duals, {{worth, worth}}, 1, 100, found);
    return (2 * worth - line.value) * problem.scale.energy;
  }

  Problem problem;
  GroupPricer pricer;
  std::shared_ptr<const Decisions> decisions;
  Restrictions restrictions;
  CutIndex index;
  Duals duals{.cuts = &index};
};

TEST(GroupPricer, RewardsCrossingALinkOnWhichUsersAreDemanded) {
  // The best plan sends the small user, and takes 6. Any price from 2 to 6 proves that.
  for (const auto& [price, bound] : {std::pair{1.0, 5.0}, {2, 6}, {5, 6}, {9, 3}}) {
    PricedPair pair;
    pair.decision(0, true, price);
    EXPECT_NEAR(pair.least_energy(), bound, 1e-6) << price;
  }
}

TEST(GroupPricer, ChargesForCrossingALinkOnWhichUsersAreLimited) {
  PricedPair pair;
  pair.decision(1, false, 3);
  EXPECT_NEAR(pair.least_energy(), 4 - 3, 1e-6);
}

TEST(GroupLp, WaivesADemandThatNoPlanMeetsAtTheCappedReward) {
  PricedPair pair;
  pair.decision(2, true, 0);
  RoutePool routes;
  for (const int member : {0, 1}) {
    routes.add(member, Route{{0, kNone, 0}, {1, 0, pair.problem.users[member].work}});
  }
  GroupLp lp(pair.problem, {});
  const auto expect_waiver_at = [&](double demand_dual) {
    ASSERT_TRUE(lp.solve());
    EXPECT_NEAR(lp.waived(), 1, 1e-9);
    EXPECT_NEAR(lp.shortfall(), 0, 1e-9);
    lp.get_duals(pair.duals);
    EXPECT_NEAR(pair.duals.cut_duals[0], demand_dual, 1e-9);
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
FractionalSolution half_in_cloud(const Problem& problem) {
  const double work = problem.users[0].work;
  FractionalSolution fractional{.weights = {0.5, 0.5}};
  fractional.routes.add(0, Route{{0, kNone, work}});
  fractional.routes.add(0, Route{{0, kNone, 0}, {1, 0, work}});
  return fractional;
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
        .value()
        .disjunction.waypoint;
  };
  EXPECT_EQ(waypoint_asked_about(12, true), Waypoint{.node = 1});
  EXPECT_EQ(waypoint_asked_about(12, false), std::nullopt);
  EXPECT_EQ(waypoint_asked_about(13, true), std::nullopt);
}

TEST(GroupPricer, SendsAUserToItsWaypoint) {
  PricedPair pair;
  pair.decisions =
      with_decision(nullptr, {.member = 1, .waypoint = Waypoint{.node = 1}}, true, pair.problem, 0);
  pair.take_decisions();
  EXPECT_NEAR(pair.least_energy(), 4 + 2 * 3, 1e-6);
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
    for (const bool up : {false, true}) {
      UserRestrictions user;
      user.add(waypoint, up);
      EXPECT_EQ(user.must_be_admitted(), up);
      EXPECT_EQ(user.admission_is_open(), !up);
      for (std::size_t index = 0; index < routes.size(); ++index) {
        const std::span<const Hop> route = routes[index];
        bool is_reached = true;
        for (std::size_t length = 1; length < route.size(); ++length) {
          is_reached = is_reached && user.use_of(route.first(length)) != WalkUse::barred;
        }
        EXPECT_EQ(user.allows(route), is_met[index] == up) << index;
        EXPECT_EQ(is_reached && user.use_of(route) == WalkUse::may_end, user.allows(route))
            << index;
      }
    }
  }
}

TEST(Brancher, AsksHowManyCrossALinkUnlessItIsFree) {
  const PricedPair pair;
  const FractionalSolution fractional = half_in_cloud(pair.problem);
  const auto link_asked_about = [&](const Problem& problem) {
    return Brancher(problem).choose(0, fractional, {.about_links = true}).value().disjunction.link;
  };
  EXPECT_EQ(link_asked_about(pair.problem), 0);
  EXPECT_EQ(link_asked_about(counting_problem(pair.problem)), kNone);
}

}  // namespace
}  // namespace jsrin
