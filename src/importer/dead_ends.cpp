#include "importer/dead_ends.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <unordered_map>

#include "io/text.hpp"
#include "io/unfilled.hpp"
#include "model/chains.hpp"

namespace jsrin {
namespace {

constexpr double kServerOverSite = 2;

/// A depth-first tree of the network, with all clouds as its root. Links count as two-way.
struct CloudTree {
  std::vector<std::size_t> order;  ///< of the nodes that reach a cloud, each after its parent
  std::vector<std::size_t> parent;
  /// Whether every path to a cloud from the node, or from below it, leads through its parent.
  std::vector<bool> hangs_off_parent;
};

/// By Hopcroft and Tarjan's lowest points.
CloudTree cloud_tree(const std::vector<std::vector<std::size_t>>& neighbours, std::size_t root) {
  const std::size_t count = neighbours.size();
  CloudTree tree{{}, std::vector(count, root), std::vector<bool>(count)};
  std::vector<std::size_t> depth(count, SIZE_MAX);
  std::vector<std::size_t> lowest(count, 0);
  std::vector<std::size_t> tried(count, 0);
  depth[root] = 0;
  for (std::size_t node = root; node != root || tried[root] < neighbours[root].size();) {
    if (tried[node] == neighbours[node].size()) {
      const std::size_t parent = tree.parent[node];
      tree.hangs_off_parent[node] = lowest[node] >= depth[parent];
      lowest[parent] = std::min(lowest[parent], lowest[node]);
      node = parent;
    } else if (const std::size_t next = neighbours[node][tried[node]++]; depth[next] == SIZE_MAX) {
      tree.order.push_back(next);
      tree.parent[next] = node;
      lowest[next] = depth[next] = depth[node] + 1;
      node = next;
    } else {
      lowest[node] = std::min(lowest[node], depth[next]);
    }
  }
  return tree;
}

/// For each node, itself if a user's path leads through it, or else the nearest on its way to a
/// cloud of which that is true; the root if there is none.
std::vector<std::size_t> nearest_in_use(const CloudTree& tree, std::vector<bool> has_users,
                                        std::size_t root) {
  for (auto node = tree.order.rbegin(); node != tree.order.rend(); ++node) {
    has_users[tree.parent[*node]] = has_users[tree.parent[*node]] || has_users[*node];
  }
  std::vector<std::size_t> nearest(has_users.size(), root);
  for (const std::size_t node : tree.order) {
    const std::size_t parent = tree.parent[node];
    const bool is_used = tree.hangs_off_parent[node] ? has_users[node] : nearest[parent] == parent;
    nearest[node] = is_used ? node : nearest[parent];
  }
  return nearest;
}

}  // namespace

void warn_of_dead_ends(const InstanceData& data, std::vector<std::string>& warnings) {
  const std::vector<Node>& nodes = data.nodes;
  if (has_chains(data) || std::ranges::none_of(nodes, [](const Node& node) {
        return !node.cloud && node.capacity > 0;
      })) {
    return;
  }
  const std::size_t root = nodes.size();
  std::unordered_map<std::string_view, std::size_t> positions;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    positions.emplace(nodes[node].id, nodes[node].cloud ? root : node);
  }
  // An instance that names an unknown node is refused later.
  const auto position_of = [&](const std::string& id) {
    const auto found = positions.find(id);
    return found == positions.end() ? root : found->second;
  };
  std::vector<std::vector<std::size_t>> neighbours(root + 1);
  for (const Link& link : data.links) {
    neighbours[position_of(link.from)].push_back(position_of(link.to));
    neighbours[position_of(link.to)].push_back(position_of(link.from));
  }
  std::vector<bool> has_users(root + 1);
  for (const User& user : data.users) {
    if (!user.access) {
      has_users[position_of(user.node)] = true;
      continue;
    }
    for (const WayIn& way : *user.access) {
      has_users[position_of(way.node)] = true;
    }
  }
  const std::vector<std::size_t> nearest =
      nearest_in_use(cloud_tree(neighbours, root), std::move(has_users), root);
  std::vector<std::string> servers;
  std::size_t first = 0;
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (nearest[node] == node || nearest[node] == root) {
      continue;
    }
    const double beside = nodes[nearest[node]].capacity;
    if (nodes[node].capacity > kServerOverSite * (is_unfilled(beside) ? 0 : beside)) {
      first = servers.empty() ? node : first;
      servers.push_back(in_quotes(nodes[node].id));
    }
  }
  if (!servers.empty()) {
    warnings.push_back(fmt::format(
        "no user's path to a cloud leads through {}, and work runs only on such a path, so that "
        "capacity stays unused. Make {} a cloud with --cloud, or give its capacity to {}; with "
        "--whole, a route may lead there and end",
        a_few_of(servers), servers.front(), in_quotes(nodes[nearest[first]].id)));
  }
}

}  // namespace jsrin
