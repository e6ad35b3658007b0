#include <gtest/gtest.h>

#include <bit>

#include "helpers/solving.hpp"
#include "solvers/exact/cut_finder.hpp"

namespace jsrin {
namespace {

/// Users at "a", which can send them over one link to the cloud, in one slice with all the share.
struct Bottleneck {
  Bottleneck(double node_capacity, double link_capacity, const std::vector<double>& rates)
      : problem(make(node_capacity, link_capacity, rates)) {
    for (const Problem::Node& node : problem.nodes) {
      terms.push_back({node.capacity, 0});
    }
    restrictions.set(problem, 0, nullptr, terms, 1);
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
  [[nodiscard]] Mixture fill(double room, bool stays) const {
    Mixture mixture;
    for (int user = 0; user < problem.user_count() && room > 0; ++user) {
      const double rate = problem.instance.data().users[user].rate;
      mixture.routes.add(user, route(user, stays));
      mixture.weights.push_back(std::min(1.0, room / rate));
      room -= rate;
    }
    return mixture;
  }

  Problem problem;
  std::vector<NodeTerms> terms;
  Restrictions restrictions;
};

TEST(Cuts, SayThatOnlyTwoOfTheseUsersFitThroughALink) {
  const Bottleneck bottleneck(0, 25, {10, 10, 10, 12, 3});
  const Cuts cuts =
      CutFinder(bottleneck.problem).find(bottleneck.restrictions, bottleneck.fill(25, false), 8);
  ASSERT_EQ(cuts.size(), 1U);
  EXPECT_EQ(cuts[0]->link, 0);
  EXPECT_EQ(cuts[0]->most, 2);
  EXPECT_EQ(cuts[0]->members, (std::vector<char>{1, 1, 1, 1, 0}));
}

TEST(Cuts, CutOffTheMixtureAndNoUsersWhoFitTogether) {
  Random random(1);
  int found = 0;
  for (int round = 0; round < 200; ++round) {
    std::vector<double> rates(8);
    std::ranges::generate(rates, [&] { return 1 + random.below(12); });
    const double room = 12 + random.below(20);
    const bool stays = round % 2 == 0;
    const Bottleneck bottleneck(stays ? room : 0, stays ? 0 : room, rates);
    const Mixture mixture = bottleneck.fill(room, stays);
    for (const auto& cut :
         CutFinder(bottleneck.problem).find(bottleneck.restrictions, mixture, 8)) {
      ++found;
      double counted = 0;
      for (int item = 0; item < mixture.routes.size(); ++item) {
        counted += cut->counts(item, mixture.routes.route(item)) ? mixture.weights[item] : 0;
      }
      EXPECT_GT(counted, cut->most);
      for (unsigned subset = 0; subset < 256; ++subset) {
        double load = 0;
        int count = 0;
        for (unsigned rest = subset; rest != 0; rest &= rest - 1) {
          const int user = std::countr_zero(rest);
          load += rates[user];
          count += cut->counts(user, bottleneck.route(user, stays)) ? 1 : 0;
        }
        ASSERT_TRUE(load > room || count <= cut->most) << "round " << round;
      }
    }
  }
  EXPECT_GT(found, 50);
}

}  // namespace
}  // namespace jsrin
