#include "indexed/arcs.hpp"

#include <algorithm>

namespace jsrin {
namespace {

using ArcLists = std::vector<std::vector<Problem::Arc>>;

ArcLists reversed(const ArcLists& lists) {
  ArcLists result(lists.size());
  for (int tail = 0; tail < std::ssize(lists); ++tail) {
    for (const Problem::Arc& arc : lists[tail]) {
      result[arc.head].push_back({tail, arc.link});
    }
  }
  return result;
}

/// Returns the nodes that reach a cloud, nearest first.
std::vector<int> measure_hops(Problem& problem) {
  const ArcLists incoming = reversed(problem.outgoing);
  std::vector<int> order;
  problem.hops_to_cloud.assign(problem.nodes.size(), kNone);
  for (int node = 0; node < problem.node_count(); ++node) {
    if (problem.nodes[node].cloud) {
      problem.hops_to_cloud[node] = 0;
      order.push_back(node);
    }
  }
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const Problem::Arc& arc : incoming[order[next]]) {
      if (problem.hops_to_cloud[arc.head] == kNone) {
        problem.hops_to_cloud[arc.head] = problem.hops_to_cloud[order[next]] + 1;
        order.push_back(arc.head);
      }
    }
  }
  return order;
}

/// For each node, the nearest other node that all its paths pass (its post-dominator), or kNone.
/// A gate is always fewer hops from a cloud than its node.
std::vector<int> find_gates(const Problem& problem, const std::vector<int>& order) {
  const std::vector<int>& hops = problem.hops_to_cloud;
  std::vector<int> gate(hops.size(), kNone);
  for (const int node : order) {
    for (const Problem::Arc& arc : problem.outgoing[node]) {
      if (hops[arc.head] < hops[node]) {
        gate[node] = arc.head;
      }
    }
  }
  const auto common_gate = [&](int first, int second) {
    while (first != second && first != kNone && second != kNone) {
      int& farther = hops[first] > hops[second] ? first : second;
      farther = gate[farther];
    }
    return first == second ? first : kNone;
  };
  for (bool changed = true; changed;) {
    changed = false;
    for (const int node : order) {
      const int before = gate[node];
      for (const Problem::Arc& arc : problem.outgoing[node]) {
        gate[node] = common_gate(gate[node], arc.head);
      }
      changed = changed || gate[node] != before;
    }
  }
  return gate;
}

}  // namespace

void build_arcs(Problem& problem) {
  const Instance& instance = problem.instance;
  problem.outgoing.assign(problem.nodes.size(), {});
  for (int position = 0; position < problem.link_count(); ++position) {
    const Link& link = instance.data().links[position];
    const int from = static_cast<int>(instance.find_node(link.from).value());
    const int to = static_cast<int>(instance.find_node(link.to).value());
    if (!problem.nodes[from].cloud) {
      problem.outgoing[from].push_back({to, position});
    }
    if (!link.directed && !problem.nodes[to].cloud) {
      problem.outgoing[to].push_back({from, position});
    }
  }

  const std::vector<int> order = measure_hops(problem);
  const std::vector<int>& hops = problem.hops_to_cloud;
  for (auto& arcs : problem.outgoing) {
    std::erase_if(arcs, [&](const Problem::Arc& arc) { return hops[arc.head] == kNone; });
  }

  const std::vector<int> gate = find_gates(problem, order);
  for (const int tail : order) {
    std::erase_if(problem.outgoing[tail], [&](const Problem::Arc& arc) {
      int node = arc.head;
      while (node != kNone && hops[node] > hops[tail]) {
        node = gate[node];
      }
      return node == tail;
    });
  }
  problem.incoming = reversed(problem.outgoing);
}

}  // namespace jsrin
