#include <gtest/gtest.h>

#include <set>

#include "helpers/all_paths.hpp"
#include "helpers/solving.hpp"
#include "indexed/problem.hpp"

namespace jsrin {
namespace {

using ArcSet = std::set<std::pair<std::size_t, std::size_t>>;

/// Sparse and partly one-way, so that it has dead ends of every kind.
Instance tangled_network(Random& random) {
  const int nodes = 4 + random.below(8);
  const int clouds = 1 + random.below(2);
  InstanceData data{.slices = {{"all"}}};
  ArcSet linked;
  for (int node = 0; node < nodes; ++node) {
    data.nodes.push_back({.id = std::to_string(node), .cloud = node < clouds});
    data.users.push_back({std::to_string(node), "all", std::to_string(node), 1});
  }
  for (int tries = nodes + random.below(nodes); tries > 0; --tries) {
    const int from = random.below(nodes);
    const int to = random.below(nodes);
    if (from != to && linked.emplace(std::min(from, to), std::max(from, to)).second) {
      data.links.push_back(
          {.from = std::to_string(from), .to = std::to_string(to), .directed = random.chance(0.3)});
    }
  }
  return Instance(std::move(data));
}

TEST(Arcs, AreExactlyThoseThatSomePathTakes) {
  Random random(1);
  std::size_t pruned = 0;
  for (int round = 0; round < 300; ++round) {
    const Instance instance = tangled_network(random);
    ArcSet on_paths;
    for (const User& user : instance.data().users) {
      for (const testing::Path& path : testing::all_paths(instance, user)) {
        for (std::size_t place = 1; place < path.size(); ++place) {
          on_paths.emplace(path[place - 1], path[place]);
        }
      }
    }
    const Problem problem(instance);
    ArcSet kept;
    for (int node = 0; node < problem.node_count(); ++node) {
      for (const Problem::Arc& arc : problem.arcs_from(node)) {
        kept.emplace(node, arc.head);
        EXPECT_EQ(problem.other_end(arc.link, node), arc.head);
      }
    }
    ASSERT_EQ(kept, on_paths) << "round " << round;
    pruned += problem.links.size() > kept.size() ? 1 : 0;
  }
  EXPECT_GT(pruned, 30U);
}

}  // namespace
}  // namespace jsrin
