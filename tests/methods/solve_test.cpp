#include "jsrin/solve.hpp"

#include <gtest/gtest.h>

#include <array>

#include "helpers/solving.hpp"
#include "jsrin/error.hpp"
#include "solvers/finish/rejections.hpp"
#include "solvers/finish/to_plan.hpp"
#include "solvers/formulations/milp_methods.hpp"

namespace jsrin::testing {
namespace {

constexpr std::array kMethods{Method::search,     Method::exact, Method::cloud_only,
                              Method::paper_milp, Method::wf,    Method::random};

/// One user of rate 10 at "a", which is too small for it. Served by the cloud, it spends 20.
InstanceData one_user() {
  InstanceData data{.alpha = 100};
  data.nodes = {{"a", 4, 1, 1}, {"dc", 50, 1, 1, 0, true}, {"island", 50}};
  data.links = {{"a", "dc", 30, 1, 1}};
  data.slices = {{"s"}};
  data.users = {{"u", "s", "a", 10}};
  return data;
}

template <class Change>
std::string reason_after(Change change) {
  InstanceData data = one_user();
  change(data);
  return solve_with(Instance(data), Method::exact).rejected.at(0).reason;
}

TEST(Solve, TellsApartWorthsThatDifferByLessThanTheMilpsTolerance) {
  InstanceData data{.alpha = 3e10};
  data.nodes = {{"dc", 14, 0, 1, 0, true}};
  data.slices = {{"s"}};
  for (const auto& [rate, extra] :
       {std::pair{4, 0}, {8, 3}, {5, 1}, {4, 3}, {8, 3}, {4, 3}, {5, 3}}) {
    data.users.push_back({"u" + std::to_string(data.users.size()), "s", "dc", 1.0 * rate});
    data.users.back().weight = 1 + extra * 1e-10;
  }
  // The users of rate 4, 4 and 5 with the highest weight.
  const double optimum = 9e10 + 27 - 13;
  for (const Method method : {Method::paper_milp, Method::exact}) {
    const Plan plan = solve_with(Instance(data), method);
    EXPECT_GE(plan.bound.value(), optimum - 1e-3) << method_name(method);
    EXPECT_NEAR(plan.totals.value().objective, optimum, 1e-3) << method_name(method);
  }
}

TEST(Solve, MilpSeesALastUserWhoIsWorthExactlyOneStep) {
  // Everyone fits cheaply, but a plan that only counts worth may use the dear node.
  for (const double alpha : {1234.5, 1000.1, 1000.0}) {
    InstanceData data{.alpha = alpha};
    data.nodes = {{"a", 3, 0, 0.01}, {"dear", 50, 0, 20}, {"dc", 1, 0, 0.02, 0, true}};
    data.links = {{"a", "dear", 50}, {"dear", "dc", 50}};
    data.slices = {{"s"}};
    for (const auto& [rate, weight] : {std::pair{1.0, 0.01}, {1.0, 0.01}, {2.0, 0.3}}) {
      data.users.push_back({"u" + std::to_string(data.users.size()), "s", "a", rate});
      data.users.back().weight = weight;
    }
    const Problem problem(Instance(data), UserOrder::as_in_file);
    const SolveOptions options;
    jsrin::Run run(problem, options);
    const auto at_home = [&](int user) { return Route{{0, kNone, problem.users[user].work}}; };
    ASSERT_TRUE(run.offer({{1}, {{}, at_home(1), at_home(2)}}));
    solve_route_model(run);
    const Plan plan = to_plan(run);
    EXPECT_NEAR(objective_of(plan), 0.32 * alpha - 0.05, 1e-6) << alpha;
    EXPECT_GE(plan.bound.value(), 0.32 * alpha - 0.05 - 1e-6) << alpha;
  }
}

TEST(Solve, ReadsMethodNames) {
  for (const Method method : kMethods) {
    EXPECT_EQ(parse_method(method_name(method)), method);
  }
  EXPECT_EQ(parse_method("Opt-IN"), Method::exact);
  EXPECT_EQ(parse_method("OPT-C"), Method::cloud_only);
  EXPECT_EQ(parse_method("WF-JSRIN"), Method::wf);
  EXPECT_EQ(parse_method("r-jsrin"), Method::random);
  EXPECT_THROW(parse_method("best"), InputError);
}

TEST(Solve, RefusesBadOptions) {
  const Instance instance(one_user());
  EXPECT_THROW(solve(instance, {.time_limit = -1}), InputError);
  EXPECT_THROW(solve(instance, {.time_limit = NAN}), InputError);
  EXPECT_THROW(solve(instance, {.gap = -0.1}), InputError);
  EXPECT_THROW(solve(instance, {.threads = -1}), InputError);
}

TEST(Solve, TakesAnInstanceWithoutUsers) {
  InstanceData data = one_user();
  data.users.clear();
  for (const Method method : kMethods) {
    const Plan plan = solve_with(Instance(data), method);
    EXPECT_EQ(objective_of(plan), 0);
    EXPECT_EQ(plan.shares.at(0).share, 1);
  }
}

TEST(Solve, StopsWhenAskedWithATrueBound) {
  const Instance instance = small_instance("plain", 1);
  for (const Method method : kMethods) {
    const Method prover = method == Method::cloud_only ? method : Method::exact;
    const double optimum = objective_of(solve_with(instance, prover));
    const Plan plan = solve(instance, {.method = method, .should_stop = [] { return true; }});
    EXPECT_TRUE(plan.stats.interrupted) << plan.method;
    if (method != Method::wf && method != Method::random) {
      EXPECT_GE(plan.bound.value(), optimum - 1e-6) << plan.method;
    }
  }
}

TEST(Solve, StatesABoundAsItsGapAndRefusesAFalseOne) {
  const Problem problem{Instance(one_user())};
  const SolveOptions options;
  jsrin::Run run(problem, options);
  ASSERT_TRUE(run.offer({{1}, {{{0, kNone, 0}, {1, 0, problem.users[0].work}}}}));
  run.prove(85 / problem.scale.energy);
  const Plan plan = to_plan(run);
  EXPECT_EQ(plan.bound, 85);
  EXPECT_EQ(plan.gap, 0.25);
  EXPECT_EQ(plan.status, "feasible");
  run.prove(79.9995 / problem.scale.energy);
  EXPECT_THROW(to_plan(run), InternalError);
}

TEST(Rejections, NameTheirCause) {
  EXPECT_EQ(reason_after([](InstanceData& data) { data.users[0].node = "island"; }), "no path");
  EXPECT_EQ(reason_after([](InstanceData& data) { data.users[0].paths.emplace(); }), "no path");
  EXPECT_EQ(reason_after([](InstanceData& data) { data.users[0].max_delay = 15; }), "delay");
  EXPECT_EQ(reason_after([](InstanceData& data) { data.nodes[1].capacity = 5; }), "node capacity");
  EXPECT_EQ(reason_after([](InstanceData& data) { data.links[0].capacity = 9; }), "link capacity");
  EXPECT_EQ(reason_after([](InstanceData& data) { data.alpha = 19; }), "not worth its energy");
  const Problem problem{Instance(one_user())};
  EXPECT_EQ(explain_rejections(problem, empty_solution(problem), Workers(1)).at(0).reason,
            "not placed");
}

TEST(Rejections, CountWhatOtherUsersTake) {
  const auto crowd = [](InstanceData& data) {
    for (const char* id : {"v", "w", "x", "y", "z"}) {
      data.users.push_back({id, "s", "a", 10});
    }
  };
  EXPECT_EQ(reason_after(crowd), "link capacity");
  EXPECT_EQ(reason_after([&](InstanceData& data) {
              crowd(data);
              data.links[0].capacity = 100;
            }),
            "node capacity");
}

TEST(Rejections, AnOptimumLeavesOutNoUserWhoFitsAndPays) {
  for_each_small_instance(1, {.nodes = 5, .users = 7}, [](const Instance& instance) {
    for (const Rejection& rejection : solve_with(instance, Method::exact).rejected) {
      EXPECT_NE(rejection.reason, "not placed");
    }
  });
}

TEST(Listing, ALargeNetworkIsRefusedInFavourOfSearch) {
  InstanceData data = small_instance("plain", 1, {.nodes = 300, .users = 50}).data();
  data.alpha = 1e6;
  for (User& user : data.users) {
    user.max_delay.reset();
  }
  const Instance instance(data);
  EXPECT_FALSE(route_model_fits(Problem(instance), {}, 10'000));
  EXPECT_TRUE(route_model_fits(Problem(small_instance("plain", 1)), {}, 10'000));
  try {
    solve_with(instance, Method::paper_milp);
    FAIL() << "not refused";
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find("search"), std::string::npos);
  }
}

}  // namespace
}  // namespace jsrin::testing
