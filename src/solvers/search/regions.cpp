#include "solvers/search/regions.hpp"

#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

namespace jsrin {
namespace {

/// The nodes, all of one region, in the order in which a set that grows from a random one of them
/// takes them in. It takes the node with the most arcs into it and the fewest out, so that every
/// start of the order has a short border, also where hubs make all distances short.
std::vector<int> growth_order(const Problem& problem, std::vector<int> nodes,
                              const std::vector<int>& region, Random& random) {
  std::vector<int> pull(region.size());
  for (const int node : nodes) {
    pull[node] =
        -static_cast<int>(problem.links_from(node).size() + problem.links_into(node).size());
  }
  // By pull, then by how long the node has waited.
  std::priority_queue<std::tuple<int, int, int>> border;
  int arrivals = 0;
  std::vector<int> order;
  std::vector<char> taken(region.size());
  random.shuffle(nodes);
  for (const int root : nodes) {
    border.emplace(0, 0, root);
    while (!border.empty()) {
      const int node = std::get<2>(border.top());
      border.pop();
      if (std::exchange(taken[node], 1) != 0) {
        continue;
      }
      order.push_back(node);
      for (const auto arcs : {problem.links_from(node), problem.links_into(node)}) {
        for (const Problem::Arc& arc : arcs) {
          if (taken[arc.head] == 0 && region[arc.head] == region[root]) {
            pull[arc.head] += 2;
            border.emplace(pull[arc.head], --arrivals, arc.head);
          }
        }
      }
    }
  }
  return order;
}

/// Divides the nodes of region `first` among the `count` regions from there on.
void bisect(const Problem& problem, const std::vector<double>& users_at, std::vector<int> nodes,
            int first, int count, std::vector<int>& region, Random& random) {
  if (count == 1) {
    return;
  }
  std::vector<int> near = growth_order(problem, std::move(nodes), region, random);
  const int near_count = count / 2;
  double users = 0;
  for (const int node : near) {
    users += users_at[node];
  }
  std::vector<int> far;
  for (double wanted = users * (count - near_count) / count; wanted > 0 && !near.empty();) {
    wanted -= users_at[near.back()];
    region[near.back()] = first + near_count;
    far.push_back(near.back());
    near.pop_back();
  }
  bisect(problem, users_at, std::move(near), first, near_count, region, random);
  bisect(problem, users_at, std::move(far), first + near_count, count - near_count, region, random);
}

}  // namespace

std::vector<int> draw_regions(const Problem& problem, int count, Random& random) {
  std::vector<double> users_at(problem.nodes.size());
  for (const Problem::User& user : problem.users) {
    ++users_at[user.node];
  }
  std::vector<int> nodes(problem.nodes.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  std::vector<int> region(problem.nodes.size());
  bisect(problem, users_at, std::move(nodes), 0, count, region, random);
  return region;
}

}  // namespace jsrin
