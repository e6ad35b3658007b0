#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "helpers/all_paths.hpp"
#include "helpers/solving.hpp"
#include "helpers/tableau.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/check.hpp"
#include "jsrin/io.hpp"

namespace jsrin::testing {
namespace {

/// A node, or one direction of a duplex link, or both of any other.
struct PricedPlace {
  PlacePrice ids;
  double capacity;
  double awake = 1;  ///< as a part of that
};

/// More of a place's capacity, or with a slice more room for that alone.
struct Widening {
  std::size_t place = 0;
  std::optional<std::size_t> slice;
  double amount = 0;
};

/// The relaxation that prices refer to, written out path by path. It is for users without delay
/// budgets whose work is their rate, and for places without quotas of their own.
class SplitUsers {
 public:
  SplitUsers(const Instance& instance, const Plan& plan) : instance_(instance) {
    const InstanceData& data = instance.data();
    const std::vector<int> servers = check(instance, plan).servers;
    for (std::size_t node = 0; node < data.nodes.size(); ++node) {
      const Node& given = data.nodes[node];
      places.push_back({{.node = given.id}, given.capacity, 1.0 * servers[node] / given.servers});
    }
    for (const Link& link : data.links) {
      places.push_back({{.from = link.from, .to = link.to}, link.capacity});
      places.push_back(
          {{.from = link.to, .to = link.from}, link.capacity, link.duplex ? 1.0 : 0.0});
    }
  }

  [[nodiscard]] double objective(const Widening& more = {}) const {
    const InstanceData& data = instance_.data();
    const std::size_t slices = data.slices.size();
    const std::size_t pools = data.sharing == Sharing::local ? places.size() : 1;
    Tableau tableau;
    Tableau::Numbers gains(pools * slices);
    std::vector<Tableau::Numbers> loads(places.size() * slices);
    for (const User& user : data.users) {
      add_user(user, tableau, gains, loads);
    }
    for (std::size_t pool = 0; pool < pools; ++pool) {
      add_draws(pool, tableau);
    }
    for (std::size_t place = 0; place < places.size(); ++place) {
      const double amount = place == more.place ? more.amount : 0;
      const double capacity = places[place].capacity + (more.slice ? 0 : amount);
      Tableau::Numbers total(gains.size());
      for (std::size_t slice = 0; slice < slices; ++slice) {
        Tableau::Numbers& load = loads[place * slices + slice];
        load.resize(gains.size());
        std::ranges::transform(total, load, total.begin(), std::plus{});
        load[place % pools * slices + slice] = -capacity;
        tableau.add_row(
            load, data.slices[slice].min_share * capacity + (more.slice == slice ? amount : 0));
      }
      if (places[place].awake < 1) {
        tableau.add_row(total, places[place].awake * capacity + (more.slice ? amount : 0));
      }
    }
    const Tableau::Numbers values = std::move(tableau).maximise(gains);
    return static_cast<double>(
        std::inner_product(values.begin(), values.end(), gains.begin(), 0.0L));
  }

  std::vector<PricedPlace> places;

 private:
  /// The first variables are what the slices get beyond their minimums.
  void add_draws(std::size_t pool, Tableau& tableau) const {
    const std::vector<Slice>& slices = instance_.data().slices;
    Tableau::Numbers draws(pool * slices.size());
    double spare = 1;
    for (const Slice& slice : slices) {
      draws.push_back(1);
      spare -= slice.min_share;
    }
    tableau.add_row(draws, std::max(0.0, spare));
  }

  void add_user(const User& user, Tableau& tableau, Tableau::Numbers& gains,
                std::vector<Tableau::Numbers>& loads) const {
    const InstanceData& data = instance_.data();
    std::set<Path> routes;
    for (Path path : all_paths(instance_, user)) {
      for (; !path.empty(); path.pop_back()) {
        routes.insert(path);
      }
    }
    const auto use = [&](std::size_t place) {
      Tableau::Numbers& load =
          loads[place * data.slices.size() + instance_.find_slice(user.slice).value()];
      load.resize(gains.size());
      load.push_back(1);
    };
    Tableau::Numbers placed(gains.size());
    for (const Path& route : routes) {
      double energy = data.nodes[route.back()].energy;
      use(route.back());
      for (std::size_t hop = 1; hop < route.size(); ++hop) {
        const std::size_t position = instance_.find_link(route[hop - 1], route[hop]).value();
        const Link& link = data.links[position];
        const bool is_return = link.duplex && link.from == data.nodes[route[hop]].id;
        use(data.nodes.size() + 2 * position + (is_return ? 1 : 0));
        energy += link.energy;
      }
      placed.push_back(1);
      gains.push_back(instance_.alpha() * user.weight / user.rate - energy);
    }
    tableau.add_row(placed, user.rate);
  }

  const Instance& instance_;
};

/// Links are tight, but any one user fits on each.
Instance without_budgets(std::string_view kind, std::uint64_t seed) {
  Random random(seed);
  InstanceData data = small_instance(kind, seed, {.nodes = 4, .users = 8, .slices = 2}).data();
  data.sharing = random.chance(0.5) ? Sharing::local : Sharing::global;
  double most_rate = 0;
  for (User& user : data.users) {
    user.max_delay.reset();
    most_rate = std::max(most_rate, user.rate);
  }
  for (Link& link : data.links) {
    link.capacity = most_rate * random.uniform(1.2, 2.5);
    link.duplex = random.chance(0.3);
  }
  for (Node& node : data.nodes) {
    node.servers = random.chance(0.3) ? 3 : 1;
  }
  return Instance(std::move(data));
}

PlacePrice price_at(const Plan& plan, const PlacePrice& ids) {
  for (const PlacePrice& place : plan.prices.value()) {
    if (place.node == ids.node && place.from == ids.from && place.to == ids.to) {
      return place;
    }
  }
  return ids;
}

/// The objective is concave in each limit, so a price lies between its slopes on either side.
void expect_slope(const SplitUsers& relaxed, double objective, Widening more, double price,
                  double tolerance) {
  more.amount = 0.01;
  EXPECT_GE(price + tolerance, (relaxed.objective(more) - objective) / more.amount);
  more.amount = -0.01;
  EXPECT_LE(price - tolerance, (relaxed.objective(more) - objective) / more.amount);
}

TEST(PlacePrices, AreWhatAUnitOfRoomIsWorthToSplitUsers) {
  const char* factor = std::getenv("JSRIN_SEEDS");
  const int seeds = 24 * (factor == nullptr ? 1 : std::stoi(factor));
  int rough = 0;
  int priced_nodes = 0;
  int priced_links = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    SCOPED_TRACE(seed);
    const Instance instance = without_budgets(seed % 2 == 0 ? "plain" : "sleep", seed);
    const Plan plan = solve(instance, {.method = Method::wf, .threads = 1, .prices = true});
    if (!plan.notes.empty()) {
      ++rough;
      continue;
    }
    double highest = 1;
    for (const PlacePrice& place : plan.prices.value()) {
      highest = std::max(highest, place.price);
      ++(place.node.empty() ? priced_links : priced_nodes);
    }
    const SplitUsers relaxed(instance, plan);
    const double objective = relaxed.objective();
    for (std::size_t place = 0; place < relaxed.places.size(); ++place) {
      SCOPED_TRACE(place);
      PlacePrice stated = price_at(plan, relaxed.places[place].ids);
      if (relaxed.places[place].awake == 0) {
        EXPECT_TRUE(stated.slices.empty());
        continue;
      }
      expect_slope(relaxed, objective, {place}, stated.price, 1e-3 * highest);
      const std::size_t slice = (place + seed) % 2;
      expect_slope(relaxed, objective, {place, slice},
                   stated.slices[instance.data().slices[slice].id], 1e-3 * highest);
    }
  }
  EXPECT_LE(rough, seeds / 100);
  EXPECT_GT(priced_nodes, 10);
  EXPECT_GT(priced_links, 3);
}

/// 600 units of work want the edge, which has room for 100. The rest go on over the cheap link
/// as far as that and its trunk have room, and else the long way round.
InstanceData crowded_edge(double rate_unit) {
  InstanceData data{.alpha = 1e6, .slices = {{.id = "all"}}};
  data.nodes = {{.id = "edge", .capacity = 100, .energy = 1},
                {.id = "relay"},
                {.id = "dc", .capacity = 1e4, .energy = 3, .cloud = true}};
  data.links = {
      {.from = "edge", .to = "dc", .capacity = 50 * rate_unit, .energy = 4 / rate_unit},
      {.from = "edge", .to = "relay", .capacity = 1e3 * rate_unit, .energy = 12 / rate_unit},
      {.from = "relay", .to = "dc", .capacity = 1e3 * rate_unit}};
  for (int user = 0; user < 30; ++user) {
    data.users.push_back({.id = std::to_string(user),
                          .slice = "all",
                          .node = "edge",
                          .rate = 5 * rate_unit,
                          .work = 20});
  }
  return data;
}

TEST(PlacePrices, AreInTheInstancesUnits) {
  for (const double rate_unit : {1.0, 1e6}) {
    InstanceData data = crowded_edge(rate_unit);
    const Plan plan = solve(Instance(data), {.threads = 1, .prices = true});
    ASSERT_EQ(plan.prices.value().size(), 2U);
    // A unit of work that stays saves the cloud's 2 more, and a quarter of a rate at 12.
    EXPECT_NEAR(price_at(plan, {.node = "edge"}).price, 5, 1e-3);
    EXPECT_NEAR(price_at(plan, {.from = "edge", .to = "dc"}).price * rate_unit, 8, 1e-3);

    data.resources = {{.id = "trunk", .capacity = 2000}};
    data.links[0].uses = {{"trunk", 80 / rate_unit}};
    const PlacePrice trunk =
        solve(Instance(data), {.threads = 1, .prices = true}).prices.value().at(1);
    EXPECT_EQ(trunk.resource, "trunk");
    EXPECT_NEAR(trunk.price, 8.0 / 80, 1e-5);
  }
}

TEST(PlacePrices, LeaveThePlanAsItIsAndSurviveItsFile) {
  for_each_model(1, kTinier, [](const Instance& instance) {
    Plan plan = solve(instance, {.method = Method::wf, .threads = 1, .prices = true});
    EXPECT_EQ(to_json(parse_plan(to_json(plan))), to_json(plan));
    EXPECT_TRUE(plan.prices || !plan.notes.empty());
    for (const PlacePrice& place : plan.prices.value_or(std::vector<PlacePrice>())) {
      EXPECT_TRUE(place.price >= 0 && std::isfinite(place.price));
    }
    const Plan plain = solve(instance, {.method = Method::wf, .threads = 1});
    plan.prices.reset();
    plan.notes = plain.notes;
    plan.stats = plain.stats;
    EXPECT_EQ(to_json(plan), to_json(plain));
  });
}

TEST(PlacePrices, AreNotMadeUpWhenTheRunIsStopped) {
  const Plan plan =
      solve(Instance(crowded_edge(1)), {.should_stop = [] { return true; }, .prices = true});
  EXPECT_FALSE(plan.prices);
  EXPECT_TRUE(plan.notes.back().starts_with("there are no prices"));
}

}  // namespace
}  // namespace jsrin::testing
