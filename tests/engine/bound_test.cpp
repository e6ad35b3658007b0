#include "solvers/bound/bound.hpp"

#include <gtest/gtest.h>

#include "helpers/brute_force.hpp"
#include "helpers/milp.hpp"
#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/generate.hpp"
#include "solvers/waking/waking_tree.hpp"

namespace jsrin {
namespace {

using testing::objective_of;
using testing::solve_with;
using testing::tolerance_of;
using testing::with_heavy_activation;

/// The relaxation of an instance, solved from no plan.
struct Bounding {
  explicit Bounding(const Instance& instance)
      : problem(instance),
        run(problem, options),
        budget(run, 1),
        root(problem, users_who_may_gain(problem, run.best(), budget), run.best()) {
    converge(root, {1e-5, 1e7}, one_thread(), budget);
  }

  void add_cutsets() { tighten(root, {1e-5, 1e7}, one_thread(), budget); }

  [[nodiscard]] double in_units(double objective) const {
    return (objective - problem.standing_energy) * problem.scale.energy;
  }

  SolveOptions options{.threads = 1};
  Problem problem;
  jsrin::Run run;
  Budget budget;
  Relaxation root;
};

void shake_prices(WakingLp& lp, Random& random) {
  const auto shake = [&](double& price) {
    price = random.chance(0.7) ? price * random.uniform(0.8, 1.2) : random.uniform(0, 0.3);
  };
  for (SlicePrices& slice : lp.prices.slices) {
    const Problem& problem = *lp.problem;
    slice.duals.resize(problem.capacities.size());
    shake(slice.duals[random.below(problem.node_count())]);
    shake(slice.duals[problem.bandwidth_of(random.below(problem.link_count()))]);
    if (const int row = problem.first_resource + 1; problem.given_resource(row) != kNone) {
      shake(slice.duals[row]);
    }
    if (problem.kind_count() > 0) {
      shake(slice.duals[problem.supply_of(random.below(problem.node_count()), 0)]);
    }
  }
  for (SideLink& side : lp.columns.sides) {
    shake(side.dual);
  }
  for (CutsetRow& row : lp.cutsets) {
    shake(row.dual);
  }
  for (CohortPrices& prices : lp.cohort_prices) {
    prices.service *= random.uniform(0.98, 1.05);
    shake(prices.delay);
  }
}

/// At the root, at other prices, and after each step of a tree that must rule out all else.
/// Returns whether the tree ends within a thousandth of the energy.
bool expect_bounds_above(const Instance& instance, double optimum, double energy, Random& random) {
  const double least = optimum - 1e-5 * energy - 1e-13 * optimum;
  Bounding bounding(instance);
  EXPECT_GE(bounding.in_units(bound_without_prices(bounding.problem)), least);
  bounding.add_cutsets();
  EXPECT_GE(bounding.in_units(bounding.root.bound()), least);
  WakingLp shaken = bounding.root.lp();
  shake_prices(shaken, random);
  std::vector<Bids> bids;
  EXPECT_GE(bounding.in_units(evaluate_prices(shaken, one_thread(), bounding.budget, bids).value),
            least);

  WakingTree tree(bounding.root);
  const double cutoff =
      (optimum - 0.01 * energy) / bounding.problem.scale.energy + bounding.problem.standing_energy;
  for (int step = 0; step < 30 && !tree.exhausted(); ++step) {
    tree.step(cutoff, bounding.budget);
    EXPECT_GE(bounding.in_units(tree.bound()), least);
  }
  return bounding.in_units(tree.bound()) <= optimum + 1e-3 * energy;
}

TEST(Bound, IsNeverBelowBruteForceUnderHeavyActivation) {
  Random random(1);
  int tight = 0;
  testing::for_each_model(2, {.nodes = 5, .users = 4, .slices = 2}, [&](const Instance& light) {
    const Instance instance = with_heavy_activation(light, random);
    const testing::Optimum optimum = testing::brute_force(instance);
    tight += expect_bounds_above(instance, instance.alpha() * optimum.weight - optimum.energy,
                                 optimum.energy, random)
                 ? 1
                 : 0;
  });
  EXPECT_GT(tight, 10);
}

TEST(Bound, IsNeverBelowTheMilpWhereUsersShareNodes) {
  Random random(2);
  testing::for_each_model(1, {.nodes = 5, .users = 8, .slices = 2}, [&](const Instance& light) {
    const Instance instance = with_heavy_activation(light, random);
    const Plan optimum = testing::solve_by_milp(instance);
    ASSERT_EQ(optimum.status, "optimal");
    expect_bounds_above(instance, objective_of(optimum), testing::energy_of(optimum), random);
    const Plan exact = solve_with(instance, Method::exact);
    EXPECT_EQ(exact.status, "optimal");
    EXPECT_NEAR(objective_of(exact), objective_of(optimum), tolerance_of(optimum));
  });
}

TEST(Bound, SeesThatASliceHasOnlyItsShareOfAnAwakeNode) {
  // The large slice has half of each node, so its 100 units of work wake four of them.
  InstanceData data{.alpha = 1000, .slices = {{"large", 0.5}, {"small", 0.5}}};
  data.nodes = {{.id = "dc", .cloud = true}, {.id = "home"}};
  for (const char* id : {"a", "b", "c", "d", "e", "f"}) {
    data.nodes.push_back({.id = id, .capacity = 50, .activation = 100});
    data.links.push_back({.from = "home", .to = id, .capacity = 1000});
    data.links.push_back({.from = id, .to = "dc", .directed = true});
  }
  for (int user = 0; user < 20; ++user) {
    data.users.push_back({.id = std::to_string(user), .slice = "large", .node = "home", .rate = 5});
  }
  Bounding bounding{Instance(data)};
  EXPECT_NEAR(bounding.in_units(bounding.root.bound()), 20'000 - 400, 0.5);
}

/// Two sites in a row, with 110 units of work, behind a link that carries 100.
InstanceData behind_a_tight_link() {
  InstanceData data{.alpha = 1000, .slices = {{"all"}}};
  data.nodes = {{.id = "dc", .capacity = 1000, .cloud = true},
                {.id = "near", .capacity = 60, .activation = 100},
                {.id = "far", .capacity = 60, .activation = 100}};
  data.links = {{.from = "far", .to = "near", .capacity = 100},
                {.from = "near", .to = "dc", .capacity = 100}};
  for (int user = 0; user < 22; ++user) {
    data.users.push_back({.id = std::to_string(user),
                          .slice = "all",
                          .node = user % 2 == 0 ? "near" : "far",
                          .rate = 5});
  }
  return data;
}

TEST(Bound, SeesThatWhatATightLinkLeavesOverWakesAWholeServer) {
  InstanceData chained = behind_a_tight_link();
  for (User& user : chained.users) {
    user.chain = {Stage{.work = user.rate}};
  }
  InstanceData on_servers = behind_a_tight_link();
  for (Node& node : std::span(on_servers.nodes).subspan(1)) {
    node.servers = 2;
    node.activation = 200;
  }
  for (const InstanceData& data : {behind_a_tight_link(), chained, on_servers}) {
    Bounding bounding{Instance(data)};
    EXPECT_GT(bounding.in_units(bounding.root.bound()), 22'000 - 40);
    bounding.add_cutsets();
    EXPECT_NEAR(bounding.in_units(bounding.root.bound()), 22'000 - 100, 0.5);
  }
}

TEST(Bound, WakesNoServerForALinkThatIsFullToWithinTheCheckersMargin) {
  InstanceData data = behind_a_tight_link();
  data.links[1].capacity = 110 * (1 - kCheckMargin / 10);
  Bounding bounding{Instance(data)};
  bounding.add_cutsets();
  EXPECT_GT(bounding.in_units(bounding.root.bound()), 22'000 - 0.5);
}

TEST(Bound, CutsetsHoldAgainstBruteForceWhereLinksAreTight) {
  Random random(3);
  int with_cutsets = 0;
  testing::for_each_model(1, {.nodes = 5, .users = 4, .slices = 2}, [&](const Instance& light) {
    InstanceData data = with_heavy_activation(light, random).data();
    for (Link& link : data.links) {
      link.capacity *= random.uniform(0.1, 0.6);
    }
    const Instance instance(std::move(data));
    const testing::Optimum optimum = testing::brute_force(instance);
    Bounding bounding(instance);
    bounding.add_cutsets();
    with_cutsets += bounding.root.lp().cutsets.empty() ? 0 : 1;
    expect_bounds_above(instance, instance.alpha() * optimum.weight - optimum.energy,
                        optimum.energy, random);
  });
  EXPECT_GT(with_cutsets, 3);
}

TEST(Bound, SeesThatOneUserOfACohortCannotReachTheCloud) {
  const Instance instance(
      {.alpha = 1000,
       .nodes = {{.id = "a", .capacity = 100, .energy = 1, .activation = 100},
                 {.id = "dc", .capacity = 100, .energy = 1, .cloud = true}},
       .links = {{.from = "a", .to = "dc", .capacity = 100, .latency = 10}},
       .slices = {{"all"}},
       .users = {{"patient", "all", "a", 9, 50}, {"urgent", "all", "a", 1, 5}}});
  Bounding bounding(instance);
  EXPECT_NEAR(bounding.in_units(bounding.root.bound()), 2000 - 110, 0.5);
}

TEST(Bound, LimitsTheNumberAdmitted) {
  int binding = 0;
  testing::for_each_model(1, {.nodes = 5, .users = 10}, [&](const Instance& instance) {
    const Plan plan = solve_with(instance, Method::search);
    InstanceData counting = instance.data();
    counting.alpha.reset();
    for (User& user : counting.users) {
      user.weight = 1;
    }
    const std::size_t most = solve_with(Instance(counting), Method::exact).assignments.size();
    if (!plan.rejected.empty()) {
      EXPECT_GE(plan.max_accepted.value(), most);
    }
    binding += plan.max_accepted == most && most < counting.users.size() ? 1 : 0;
  });
  EXPECT_GT(binding, 0);
}

TEST(Bound, SeesThatAFewUsersMustWakeALargeNode) {
  // Spread over the capacity, the activation would be a small part of what it is.
  const Instance instance({.alpha = 1000,
                           .nodes = {{.id = "a", .capacity = 1000, .activation = 100},
                                     {.id = "b", .capacity = 1000, .activation = 100},
                                     {.id = "dc", .cloud = true}},
                           .links = {{.from = "a", .to = "dc"}, {.from = "b", .to = "dc"}},
                           .slices = {{"all"}},
                           .users = {{.id = "1", .slice = "all", .node = "a", .rate = 1},
                                     {.id = "2", .slice = "all", .node = "b", .rate = 99}}});
  Bounding bounding(instance);
  EXPECT_NEAR(bounding.in_units(bounding.root.bound()), 1800, 0.5);
}

TEST(Bound, LimitsTheNumberAdmittedAlsoWhenTheFirstPlanIsOptimal) {
  const Instance instance(
      {.nodes = {{.id = "dc", .capacity = 10, .energy = 1, .cloud = true}, {"island"}},
       .slices = {{"all"}},
       .users = {{"near", "all", "dc", 1}, {"lost", "all", "island", 1}}});
  EXPECT_EQ(solve_with(instance, Method::search).max_accepted, 1U);
  EXPECT_EQ(solve_with(instance, Method::exact).max_accepted, 1U);
}

TEST(Bound, HoldsWhereUsersFitOnlyByRounding) {
  for (const double alpha : {1e3, 1e6, 1e9}) {
    InstanceData data{.alpha = alpha,
                      .nodes = {{.id = "dc", .capacity = 100, .energy = 1, .cloud = true}},
                      .slices = {{"all"}}};
    for (const char* id : {"a", "b", "c", "d"}) {
      data.users.push_back({id, "all", "dc", 33.33333334});
    }
    const Plan plan = solve_with(Instance(data), Method::exact);
    EXPECT_EQ(plan.assignments.size(), 3U);
    EXPECT_GE(plan.bound.value(), objective_of(plan));
  }
}

TEST(Bound, ClaimsNoOptimumThatItsSumsCannotResolve) {
  InstanceData data = generate().data();
  data.alpha = 1e20;
  const Plan plan = solve_with(Instance(data), Method::exact);
  EXPECT_EQ(plan.status, "feasible");
  EXPECT_FALSE(plan.notes.empty());
}

TEST(Bound, SurvivesATinyCapacityOrEnergy) {
  InstanceData data = generate({.users = 6}).data();
  data.nodes[1].capacity = 0;
  data.nodes[1].activation = 1e10;
  data.nodes[2].energy = 0;
  const Plan plain = solve_with(Instance(data), Method::exact);
  data.nodes[1].capacity = 1e-300;
  data.nodes[2].energy = 1e-300;
  const Plan tiny = solve_with(Instance(data), Method::exact);
  EXPECT_NEAR(tiny.bound.value(), objective_of(plain), tolerance_of(plain));
}

TEST(Bound, OfCloudOnlyDoesNotLimitTheNumberAdmitted) {
  const Plan plan = solve_with(generate({.users = 24}), Method::cloud_only);
  ASSERT_FALSE(plan.rejected.empty());
  EXPECT_FALSE(plan.max_accepted.has_value());
}

}  // namespace
}  // namespace jsrin
