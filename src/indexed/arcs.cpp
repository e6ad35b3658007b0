#include "indexed/arcs.hpp"

#include <algorithm>

#include "indexed/gates.hpp"
#include "model/chains.hpp"

namespace jsrin {
namespace {

using ArcLists = Problem::ArcLists;

ArcLists reversed(const ArcLists& lists) {
  ArcLists result(lists.size());
  for (int tail = 0; tail < std::ssize(lists); ++tail) {
    for (const Problem::Arc& arc : lists[tail]) {
      result[arc.head].push_back({tail, arc.link});
    }
  }
  return result;
}

void measure_hops(Problem& problem, const ArcLists& incoming) {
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
}

}  // namespace

std::vector<int> parts_of_network(const Problem& problem) {
  std::vector<int> parts(problem.nodes.size(), kNone);
  std::vector<int> waiting;
  for (int root = 0; root < problem.node_count(); ++root) {
    for (waiting.assign(1, root); !waiting.empty();) {
      const int node = waiting.back();
      waiting.pop_back();
      if (parts[node] != kNone) {
        continue;
      }
      parts[node] = root;
      for (const ArcLists* lists : {&problem.all_outgoing, &problem.all_incoming}) {
        for (const Problem::Arc& arc : (*lists)[node]) {
          waiting.push_back(arc.head);
        }
      }
    }
  }
  return parts;
}

void build_arcs(Problem& problem) {
  const Instance& instance = problem.instance;
  problem.outgoing.assign(problem.nodes.size(), {});
  for (int position = 0; position < problem.link_count(); ++position) {
    const int given = problem.given_link(position);
    const Link& link = instance.data().links[given];
    const int from = static_cast<int>(instance.find_node(link.from).value());
    const int to = static_cast<int>(instance.find_node(link.to).value());
    problem.end_sums.push_back(from + to);
    const bool is_second = position != given;
    if (!is_second) {
      problem.outgoing[from].push_back({to, position});
    }
    if (link.duplex ? is_second : !link.directed) {
      problem.outgoing[to].push_back({from, position});
    }
  }
  if (has_chains(instance.data())) {
    problem.all_outgoing = problem.outgoing;
    problem.all_incoming = reversed(problem.outgoing);
  }
  for (int node = 0; node < problem.node_count(); ++node) {
    problem.outgoing[node].resize(problem.nodes[node].cloud ? 0 : problem.outgoing[node].size());
  }
  const ArcLists incoming = reversed(problem.outgoing);
  measure_hops(problem, incoming);
  const Gates gates(problem.nodes, problem.outgoing, incoming);
  for (int tail = 0; tail < problem.node_count(); ++tail) {
    std::erase_if(problem.outgoing[tail], [&](const Problem::Arc& arc) {
      return problem.hops_to_cloud[arc.head] == kNone || gates.guards(tail, arc.head);
    });
    if (problem.is_hub(tail)) {
      std::ranges::stable_sort(problem.outgoing[tail], {}, [&](const Problem::Arc& arc) {
        return problem.link_unit_cost(arc.link);
      });
    }
  }
  problem.incoming = reversed(problem.outgoing);
}

}  // namespace jsrin
