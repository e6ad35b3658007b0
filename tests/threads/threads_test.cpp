#include <gtest/gtest.h>

#include <atomic>
#include <climits>
#include <filesystem>
#include <fstream>

#include "helpers/small_instances.hpp"
#include "io/scratch_folder.hpp"
#include "jsrin/solve.hpp"
#include "linear/leftover_threads.hpp"
#include "solvers/whole_routes/route_relaxation.hpp"
#include "system/cpu_quota.hpp"

// Each way in which threads work together. The stage "threads" runs these under ThreadSanitizer.
namespace jsrin {
namespace {

/// Stops after so many polls, and has progress reported on the way.
Plan solve_on_three_threads(const Instance& instance, Method method, int most_polls) {
  int polls = 0;
  int reports = 0;
  Plan plan = solve(instance, {.method = method,
                               .threads = 3,
                               .on_progress = [&](const Progress& /*progress*/) { ++reports; },
                               .should_stop = [&] { return ++polls > most_polls; }});
  EXPECT_GT(reports, 0);
  return plan;
}

Instance roomy(int nodes, int users, double activation) {
  InstanceData data = testing::small_instance("plain", 1, {nodes, users}).data();
  const double scale = 1.5 * users / nodes;
  for (Node& node : data.nodes) {
    node.capacity *= scale;
    node.activation *= activation;
  }
  for (Link& link : data.links) {
    link.capacity *= scale;
  }
  return Instance(std::move(data));
}

TEST(Threads, AnnealRegionsOfOnePlan) {
  EXPECT_TRUE(solve_on_three_threads(roomy(70, 1600, 1), Method::search, 4000).rejected.empty());
}

TEST(Threads, SearchAwakeSetsTogether) {
  EXPECT_TRUE(solve_on_three_threads(roomy(25, 70, 100), Method::search, 20'000).rejected.empty());
}

TEST(Threads, DrawOnPoolsAndServersFromTheirOwnRegions) {
  InstanceData data = roomy(70, 1600, 100).data();
  data.sharing = Sharing::local;
  for (Node& node : data.nodes) {
    node.servers = 3;
  }
  EXPECT_TRUE(solve_on_three_threads(Instance(data), Method::search, 4000).rejected.empty());
}

TEST(Threads, PriceWholeRoutesTogether) {
  const Problem problem(roomy(25, 70, 100));
  const SolveOptions options{.threads = 3};
  jsrin::Run run(problem, options);
  const Budget budget(run, 1);
  Pricers pricers(run);
  Random random(1);
  RouteRelaxation relaxation(run);
  relaxation.descend({20, 0.1}, pricers, random, budget);
  relaxation.prove(pricers, budget);
  EXPECT_LT(relaxation.bound(), kInfinity);
}

TEST(Threads, ProveTogether) {
  const Instance instance = testing::small_instance("sleep", 1, {7, 9});
  EXPECT_EQ(solve_on_three_threads(instance, Method::exact, INT_MAX).status, "optimal");
}

TEST(Threads, OneThatWasLeftRunningIsWaitedFor) {
  std::atomic<bool> may_end = false;
  leave_running(std::async(std::launch::async, [&] { may_end.wait(false); }));
  await_leftover_threads([] { return true; });
  EXPECT_TRUE(has_leftover_threads());
  await_leftover_threads([&] {
    may_end = true;
    may_end.notify_one();
    return false;
  });
  EXPECT_FALSE(has_leftover_threads());
}

std::optional<int> quota_with(std::initializer_list<std::pair<const char*, const char*>> files) {
  const ScratchFolder root;
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root.path() / name).parent_path());
    std::ofstream(root.path() / name) << text;
  }
  return cpu_quota(root.path());
}

TEST(Threads, KeepToTheQuotaOfAnyControlGroupAbove) {
  constexpr const char* kGroups = "proc/self/cgroup";
  EXPECT_EQ(quota_with({}), std::nullopt);
  EXPECT_EQ(quota_with({{kGroups, "0::/\n"}, {"sys/fs/cgroup/cpu.max", "max 100000\n"}}),
            std::nullopt);
  EXPECT_EQ(quota_with({{kGroups, "0::/\n"}, {"sys/fs/cgroup/cpu.max", "150000 100000\n"}}), 2);
  EXPECT_EQ(quota_with({{kGroups, "0::/pod/job\n"},
                        {"sys/fs/cgroup/pod/cpu.max", "50000 100000\n"},
                        {"sys/fs/cgroup/pod/job/cpu.max", "400000 100000\n"}}),
            1);
  EXPECT_EQ(quota_with({{kGroups, "5:cpuset:/\n4:cpu,cpuacct:/not/visible\n"},
                        {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "300000\n"},
                        {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"}}),
            3);
}

}  // namespace
}  // namespace jsrin
