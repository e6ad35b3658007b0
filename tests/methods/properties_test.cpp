#include <gtest/gtest.h>

#include <array>

#include "helpers/solving.hpp"
#include "helpers/wider_instances.hpp"
#include "jsrin/check.hpp"
#include "jsrin/io.hpp"

namespace jsrin::testing {
namespace {

constexpr Size kSmall{.nodes = 7, .users = 6, .slices = 3};

InstanceData renamed_and_reordered(InstanceData data) {
  const auto rename = [](std::string& id) { id = std::string(id.rbegin(), id.rend()) + " é"; };
  const auto rename_quotas = [&](std::vector<Quota>& quotas) {
    for (Quota& quota : quotas) {
      rename(quota.slice);
    }
  };
  for (Node& node : data.nodes) {
    rename(node.id);
    rename_quotas(node.quotas);
  }
  for (Link& link : data.links) {
    rename(link.from);
    rename(link.to);
    rename_quotas(link.quotas);
    if (!link.directed) {
      std::swap(link.from, link.to);
    }
  }
  for (Resource& resource : data.resources) {
    rename_quotas(resource.quotas);
  }
  for (Slice& slice : data.slices) {
    rename(slice.id);
  }
  for (User& user : data.users) {
    rename(user.id);
    rename(user.slice);
    if (user.access) {
      for (WayIn& way : *user.access) {
        rename(way.node);
      }
      std::ranges::reverse(*user.access);
    } else {
      rename(user.node);
    }
    if (user.to) {
      rename(*user.to);
    }
    if (user.paths) {
      for (std::vector<std::string>& path : *user.paths) {
        std::for_each(path.begin(), path.end(), rename);
      }
    }
  }
  Random random(7);
  random.shuffle(data.nodes);
  random.shuffle(data.links);
  random.shuffle(data.resources);
  random.shuffle(data.slices);
  random.shuffle(data.users);
  return data;
}

TEST(Properties, PlansAreValidRankedAndBelowEveryBound) {
  for_each_model(2, kSmall, [](const Instance& instance) {
    const Plan exact = solve_with(instance, Method::exact);
    const Plan search = solve_with(instance, Method::search);
    const Plan wf = solve_with(instance, Method::wf);
    const Plan random = solve_with(instance, Method::random);
    const Plan cloud_only = solve_with(instance, Method::cloud_only);
    const double tolerance = tolerance_of(exact);
    for (const Plan* plan : {&exact, &search, &wf, &random, &cloud_only}) {
      SCOPED_TRACE(plan->method);
      // solve() has checked the decisions. This also checks the claims, as a reader gets them.
      EXPECT_TRUE(check(instance, parse_plan(to_json(*plan))).valid());
      EXPECT_EQ(plan->assignments.size() + plan->rejected.size(), instance.data().users.size());
      EXPECT_LE(objective_of(*plan), objective_of(exact) + tolerance);
      EXPECT_LE(objective_of(*plan), exact.bound.value() + tolerance);
      EXPECT_LE(objective_of(*plan), search.bound.value() + tolerance);
    }
    EXPECT_GE(objective_of(search), objective_of(wf) - tolerance);
    EXPECT_EQ(exact.status, "optimal");
    EXPECT_FALSE(wf.bound || random.bound);
  });
}

TEST(Properties, NamesAndOrderLeaveTheOptimumAlone) {
  for_each_model(1, kSmall, [](const Instance& instance) {
    const Plan plan = solve_with(instance, Method::exact);
    const Plan other = solve_with(Instance(renamed_and_reordered(instance.data())), Method::exact);
    EXPECT_NEAR(objective_of(other), objective_of(plan), tolerance_of(plan));
    EXPECT_EQ(other.status, "optimal");
  });
}

}  // namespace
}  // namespace jsrin::testing
