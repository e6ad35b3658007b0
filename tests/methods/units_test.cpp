#include <gtest/gtest.h>

#include <cmath>

#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "indexed/problem.hpp"
#include "jsrin/check.hpp"
#include "jsrin/io.hpp"
#include "model/chains.hpp"

namespace jsrin::testing {
namespace {

/// What each kind of figure is multiplied by.
struct Factors {
  double rate = 1;
  double delay = 1;
  double energy = 1;
};

Factors draw_factors(Random& random) {
  const auto draw = [&] { return std::pow(10, random.uniform(-12, 12)); };
  return {draw(), draw(), draw()};
}

Instance rescaled(const Instance& instance, Factors by) {
  InstanceData data = instance.data();
  data.alpha = data.alpha ? std::optional(*data.alpha * by.energy) : std::nullopt;
  const auto rescale = [&](auto& part) {
    part.capacity *= by.rate;
    part.energy *= by.energy / by.rate;
    part.delay *= by.delay / by.rate;
  };
  const auto rescale_amounts = [&](std::vector<Amount>& amounts) {
    for (Amount& supply : amounts) {
      supply.amount *= by.delay;
    }
  };
  for (Node& node : data.nodes) {
    rescale(node);
    rescale_amounts(node.has);
    node.activation *= by.energy;
  }
  for (Link& link : data.links) {
    rescale(link);
    link.latency *= by.delay;
    link.activation *= by.energy;
  }
  for (Resource& resource : data.resources) {
    resource.capacity =
        resource.capacity ? std::optional(*resource.capacity * by.rate) : std::nullopt;
    resource.energy *= by.energy / by.rate;
    resource.activation *= by.energy;
  }
  for (User& user : data.users) {
    scale_demand(user, by.rate);
    for (WayIn& way : user.access ? *user.access : std::span<WayIn>()) {
      way.energy *= by.energy / by.rate;
      way.delay *= by.delay / by.rate;
      way.latency *= by.delay;
    }
    for (std::size_t stage = 0; user.chain && stage < user.chain->size(); ++stage) {
      rescale_amounts((*user.chain)[stage].needs);
    }
    user.max_delay = user.max_delay ? std::optional(*user.max_delay * by.delay) : std::nullopt;
  }
  return Instance(std::move(data));
}

std::vector<std::string> broken_rules(const Instance& instance, Plan plan, double rate) {
  for (Assignment& assignment : plan.assignments) {
    for (Compute& compute : assignment.compute) {
      compute.work *= rate;
    }
  }
  std::vector<std::string> rules;
  for (const Violation& violation :
       check(instance, {.shares = plan.shares, .assignments = plan.assignments}).violations) {
    rules.push_back(violation.rule + " " + violation.place);
  }
  return rules;
}

TEST(Units, LeaveProvenOptimaAlone) {
  Random random(1);
  for_each_model(2, {.nodes = 6, .users = 6}, [&](const Instance& instance) {
    const Factors by = draw_factors(random);
    for (const Method method : {Method::exact, Method::search}) {
      const Plan plan = solve_with(instance, method);
      const Plan other = solve_with(rescaled(instance, by), method);
      // Only the MILP closes the gap on servers or supplies that slices with shares fill together.
      const Problem problem(instance);
      const bool needs_milp =
          (problem.has_servers() || problem.kind_count() > 0) && problem.group_count() > 1;
      // With links that sleep, the short proof of a search may run out of effort.
      if (method == Method::search && (needs_milp || problem.has_link_uses)) {
        continue;
      }
      EXPECT_EQ(other.status, "optimal");
      EXPECT_EQ(plan.status, "optimal");
      EXPECT_NEAR(other.gap.value(), plan.gap.value(), 1e-4);
      EXPECT_NEAR(energy_of(other) / by.energy, energy_of(plan), 1e-4 * energy_of(plan));
    }
  });
}

TEST(Units, LeaveTheStatusAndGapOfAnUnfinishedPlanAlone) {
  Random random(2);
  int open = 0;
  for_each_small_instance(2, {.nodes = 8, .users = 12}, [&](const Instance& given) {
    // The alpha that stands in for none is a power of ten in any unit.
    InstanceData data = given.data();
    data.alpha = given.alpha();
    const Instance instance(data);
    const Plan plan = solve(instance, {.time_limit = 0, .threads = 1});
    const Plan other =
        solve(rescaled(instance, draw_factors(random)), {.time_limit = 0, .threads = 1});
    EXPECT_EQ(other.status, plan.status);
    if (data.name != "ties") {
      EXPECT_NEAR(other.gap.value(), plan.gap.value(), 1e-4 + 1e-6 * plan.gap.value());
    }
    open += plan.gap.value() > 0.01 ? 1 : 0;
  });
  EXPECT_GT(open, 20);
}

TEST(Units, LeaveThePaperMethodsAlone) {
  Random random(3);
  for_each_small_instance(1, {.nodes = 4, .users = 3}, [&](const Instance& instance) {
    const Factors by = draw_factors(random);
    for (const Method method : {Method::paper_milp, Method::wf, Method::random}) {
      const Plan plan = solve_with(instance, method);
      const Plan other = solve_with(rescaled(instance, by), method);
      EXPECT_EQ(other.status, plan.status);
      EXPECT_NEAR(energy_of(other) / by.energy, energy_of(plan), 1e-5 * energy_of(plan));
    }
  });
}

TEST(Units, LeaveTheCheckersVerdictAlone) {
  Random random(4);
  int refused = 0;
  for_each_model(2, {}, [&](const Instance& instance) {
    const Plan plan = solve_with(instance, Method::wf);
    // The plan now passes some limits by a hundred times the checker's margin.
    InstanceData tighter = instance.data();
    for (Node& node : tighter.nodes) {
      node.capacity *= 1 - 1e-4;
    }
    if (!plan.assignments.empty()) {
      tighter.users[instance.find_user(plan.assignments[0].user).value()].max_delay =
          plan.assignments[0].delay * (1 - 1e-4);
      tighter.users[instance.find_user(plan.assignments.back().user).value()].rate *= 1 + 1e-4;
    }
    const Factors by = draw_factors(random);
    EXPECT_EQ(broken_rules(rescaled(instance, by), plan, by.rate).size(), 0U);
    const std::vector<std::string> rules = broken_rules(Instance(tighter), plan, 1);
    EXPECT_EQ(broken_rules(rescaled(Instance(tighter), by), plan, by.rate), rules);
    refused += rules.empty() ? 0 : 1;
  });
  EXPECT_GT(refused, 30);
}

TEST(Units, AGapIsAPartOfTheEnergyHoweverSmall) {
  const Instance instance = rescaled(read_instance("examples/twelve-nodes.json"), {.energy = 1e-9});
  const Plan plan = solve(instance, {.time_limit = 0});
  EXPECT_EQ(plan.status, "feasible");
  EXPECT_NEAR(plan.gap.value(), (plan.bound.value() - objective_of(plan)) / energy_of(plan), 1e-9);
}

TEST(Units, APlanThatSpendsNothingHasAGapInTheInstancesOwnFigures) {
  for (const double energy : {1e-12, 1.0, 1e12}) {
    const InstanceData data{
        .alpha = 10 * energy,
        .nodes = {{.id = "dc", .capacity = 5, .activation = 40 * energy, .cloud = true}},
        .slices = {{"all"}},
        .users = {{"u", "all", "dc", 1}}};
    const Plan plan = solve(Instance(data), {.time_limit = 0});
    EXPECT_EQ(energy_of(plan), 0);
    EXPECT_NEAR(plan.gap.value(), 0.25, 1e-9);
    EXPECT_EQ(solve_with(Instance(data), Method::exact).status, "optimal");
  }
}

}  // namespace
}  // namespace jsrin::testing
