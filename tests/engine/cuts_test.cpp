#include <gtest/gtest.h>

#include <bit>

#include "helpers/solving.hpp"
#include "solvers/exact/cut_finder.hpp"
#include "solvers/exact/cut_index.hpp"

namespace jsrin {
namespace {

/// Users at "a", which can send them over one link to the cloud, in one slice with all the share.
struct Bottleneck {
  Bottleneck(double node_capacity, double link_capacity, const std::vector<double>& rates)
      : problem(make(node_capacity, link_capacity, rates)) {
    restrictions.set(problem, 0, nullptr, problem.computing(), 1, 1);
  }

  static Instance make(double node_capacity, double link_capacity,
                       const std::vector<double>& rates) {
    InstanceData data{.nodes = {{"a", node_capacity}, {.id = "dc", .capacity = 1e6, .cloud = true}},
                      .links = {{"a", "dc", link_capacity}},
                      .slices = {{"all"}}};
    for (const double rate : rates) {
      data.users.push_back({std::to_string(data.users.size()), "all", "a", rate});
    }
    return Instance(std::move(data));
  }

  [[nodiscard]] Route route(int user, bool stays) const {
    const double work = problem.users[user].work;
    return stays ? Route{{0, kNone, work}} : Route{{0, kNone, 0}, {1, 0, work}};
  }

  /// Fills the room with whole users and a part of one more, as an LP would.
  [[nodiscard]] FractionalSolution fill(double room, bool stays) const {
    FractionalSolution fractional;
    for (int user = 0; user < problem.user_count() && room > 0; ++user) {
      const double rate = problem.instance.data().users[user].rate;
      fractional.routes.add(user, route(user, stays));
      fractional.weights.push_back(std::min(1.0, room / rate));
      room -= rate;
    }
    return fractional;
  }

  [[nodiscard]] double count(const Cut& cut, int user, std::span<const Hop> hops) const {
    CutIndex index;
    index.clear(problem, problem.users.size());
    index.add(cut);
    double total = 0;
    index.count(user, hops, [&](int /*cut*/, double part) { total += part; });
    return total;
  }

  Problem problem;
  Restrictions restrictions;
};

TEST(Cuts, SayThatOnlyTwoOfTheseUsersFitThroughALink) {
  const Bottleneck bottleneck(0, 25, {10, 10, 10, 12, 3});
  const Cuts cuts =
      CutFinder(bottleneck.problem).find(bottleneck.restrictions, bottleneck.fill(25, false), 8);
  ASSERT_EQ(cuts.size(), 1U);
  EXPECT_EQ(cuts[0]->link, 0);
  EXPECT_EQ(cuts[0]->most, 2);
  EXPECT_EQ(cuts[0]->members, (std::vector<std::uint32_t>{1, 1, 1, 1, 0}));
}

/// The fractional solution must break the cut, and no users may who fit into the room together.
void expect_to_cut_off_only(const Bottleneck& bottleneck, const Cut& cut,
                            const FractionalSolution& fractional, double room, bool stays) {
  double counted = 0;
  for (int item = 0; item < fractional.routes.size(); ++item) {
    counted +=
        bottleneck.count(cut, item, fractional.routes.route(item)) * fractional.weights[item];
  }
  EXPECT_GT(counted, cut.most);
  const std::vector<User>& users = bottleneck.problem.instance.data().users;
  for (unsigned subset = 0; subset < 1U << users.size(); ++subset) {
    double load = 0;
    double count = 0;
    for (unsigned rest = subset; rest != 0; rest &= rest - 1) {
      const int user = std::countr_zero(rest);
      load += users[user].rate;
      count += bottleneck.count(cut, user, bottleneck.route(user, stays));
    }
    ASSERT_TRUE(load > room || count <= cut.most) << "users " << subset;
  }
}

TEST(Cuts, CutOffTheFractionalSolutionAndNoUsersWhoFitTogether) {
  Random random(1);
  int found = 0;
  for (int round = 0; round < 200; ++round) {
    std::vector<double> rates(8);
    std::ranges::generate(rates, [&] { return 1 + random.below(12); });
    const double room = 12 + random.below(20);
    const bool stays = round % 2 == 0;
    const Bottleneck bottleneck(stays ? room : 0, stays ? 0 : room, rates);
    const FractionalSolution fractional = bottleneck.fill(room, stays);
    for (const auto& cut :
         CutFinder(bottleneck.problem).find(bottleneck.restrictions, fractional, 8)) {
      ++found;
      SCOPED_TRACE(round);
      expect_to_cut_off_only(bottleneck, *cut, fractional, room, stays);
    }
  }
  EXPECT_GT(found, 50);
}

TEST(Cuts, FindTheShareAtWhichAThirdUserComesToFit) {
  Bottleneck bottleneck(100, 0, {10, 10, 10, 12, 3});
  bottleneck.restrictions.low_share = 0.2;
  CutFinder finder(bottleneck.problem);
  const FractionalSolution fractional = bottleneck.fill(29, true);
  EXPECT_TRUE(finder.find(bottleneck.restrictions, fractional, 8).empty());
  EXPECT_FALSE(finder.find_threshold(bottleneck.restrictions, fractional, 0.29, 0.95));

  const Cut cut =
      finder.find_threshold(bottleneck.restrictions, fractional, 0.29, 0.85).value_or(Cut{});
  EXPECT_EQ(cut.most, 2);
  EXPECT_EQ(cut.members, (std::vector<std::uint32_t>{1, 1, 1, 1, 0}));
  EXPECT_LT(cut.top_share, 0.3);
  EXPECT_NEAR(cut.top_share, 0.3, kShareNoise);

  // It would leave this range as it is.
  bottleneck.restrictions.low_share = 0.31;
  EXPECT_FALSE(finder.find_threshold(bottleneck.restrictions, fractional, 0.29, 0.85));
}

TEST(Cuts, CutOffNoUsersWhoFitTogetherUpToAThreshold) {
  constexpr double kCapacity = 50;
  Random random(3);
  int found = 0;
  for (int round = 0; round < 200; ++round) {
    SCOPED_TRACE(round);
    std::vector<double> rates(8);
    std::ranges::generate(rates, [&] { return 1 + random.below(12); });
    const double share = random.uniform(0.2, 0.6);
    const bool stays = round % 2 == 0;
    Bottleneck bottleneck(stays ? kCapacity : 0, stays ? 0 : kCapacity, rates);
    bottleneck.restrictions.low_share = share;
    const FractionalSolution fractional = bottleneck.fill(share * kCapacity, stays);
    if (const std::optional<Cut> cut =
            CutFinder(bottleneck.problem)
                .find_threshold(bottleneck.restrictions, fractional, share, 0.3)) {
      ++found;
      EXPECT_GT(cut->top_share, share);
      expect_to_cut_off_only(bottleneck, *cut, fractional, cut->top_share * kCapacity, stays);
    }
  }
  EXPECT_GT(found, 50);
}

}  // namespace
}  // namespace jsrin
