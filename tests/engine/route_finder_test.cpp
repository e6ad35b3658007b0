#include "routing/route_finder.hpp"

#include <gtest/gtest.h>

#include "helpers/all_paths.hpp"
#include "helpers/solving.hpp"
#include "indexed/onward_prices.hpp"
#include "linear/highs.hpp"

namespace jsrin {
namespace {

struct RandomMarket {
  RandomMarket(const Problem& problem, int slice, Random& random) : network(&problem) {
    for (const Capacity& node : problem.computing()) {
      node_price.push_back(random.uniform(0, 3));
      room.push_back(node.size * random.uniform(0, 0.5));
    }
    for (int link = 0; link < problem.link_count(); ++link) {
      link_price.push_back(random.chance(0.1) ? kInfinity : random.uniform(0, 1));
    }
    OnwardPrices().compute(problem, node_price, link_price,
                           problem.slices[slice].least_rate_per_work, onward);
  }

  [[nodiscard]] Quote quote(int node) const { return {node_price[node], room[node]}; }
  [[nodiscard]] std::span<const Problem::Arc> arcs_from(int node) const {
    return network->arcs_from(node);
  }
  [[nodiscard]] double arc_price(Problem::Arc arc) const { return link_price[arc.link]; }
  [[nodiscard]] double onward_price(int node) const { return onward[node]; }
  [[nodiscard]] static WalkUse use_of(std::span<const Hop> /*walk*/) { return WalkUse::may_end; }
  [[nodiscard]] static double end_price(std::span<const Hop> /*walk*/) { return 0; }

  const Problem* network;
  std::vector<double> node_price;
  std::vector<double> room;
  std::vector<double> link_price;
  std::vector<double> onward;
};

/// The least cost over every start of every path, with an LP for the amounts.
double cheapest_by_listing(const Problem& problem, int position, const RandomMarket& market) {
  const Problem::User& user = problem.users[position];
  const Instance& instance = problem.instance;
  double cheapest = kInfinity;
  for (const testing::Path& path : testing::all_paths(instance, instance.data().users[position])) {
    LinearModel model;
    model.add_row({user.work, user.work});
    model.add_row({-kInfinity, user.max_delay});
    double link_cost = 0;
    for (std::size_t place = 0; place < path.size() && link_cost < cheapest; ++place) {
      if (place > 0) {
        const int link = static_cast<int>(instance.find_link(path[place - 1], path[place]).value());
        link_cost += user.rate * market.link_price[link];
        model.rows[1].upper -= link_delay(problem, user, link);
      }
      const std::size_t node = path[place];
      const int amount = model.add_variable({0, market.room[node], -market.node_price[node]});
      model.rows[0].terms.push_back({amount, 1});
      model.rows[1].terms.push_back({amount, problem.nodes[node].delay});
      if (const std::optional<LpOptimum> fill = solve_lp(model)) {
        cheapest = std::min(cheapest, link_cost - fill->objective);
      }
    }
  }
  return cheapest;
}

TEST(RouteFinder, FindsTheCheapestOfAllRoutesOrSaysWhatItCannotRuleOut) {
  Random random(1);
  int cut_short = 0;
  testing::for_each_small_instance(1, {.nodes = 7, .users = 4}, [&](const Instance& instance) {
    const Problem problem(instance);
    RouteFinder finder(problem);
    for (int position = 0; position < problem.user_count(); ++position) {
      const Problem::User& user = problem.users[position];
      const RandomMarket market(problem, user.slice, random);
      const double expected = std::min(1e6, cheapest_by_listing(problem, position, market));
      const Cheapest full = finder.find(user, market, 1e6, {100'000});
      EXPECT_NEAR(full.cost, expected, 1e-6);
      EXPECT_EQ(full.floor, full.cost);
      const Cheapest hurried = finder.find(user, market, 1e6, {2});
      EXPECT_LE(hurried.floor, expected + 1e-6);
      Watch stopped([] { return true; });
      stopped.stops_after(INT_MAX);
      EXPECT_LE(RouteFinder(problem, stopped).find(user, market, 1e6, {100}).floor,
                expected + 1e-6);
      cut_short += hurried.floor < hurried.cost ? 1 : 0;
    }
  });
  EXPECT_GT(cut_short, 0);
}

}  // namespace
}  // namespace jsrin
