#include "importer/clouds.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <tuple>

#include "io/network/node_names.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

using Predecessors = std::vector<std::vector<std::size_t>>;

constexpr std::size_t kOutOfReach = SIZE_MAX;

Predecessors predecessors_in(const InstanceData& data, const NodeNames& names) {
  Predecessors predecessors(data.nodes.size());
  for (const Link& link : data.links) {
    const std::size_t from = names.find(link.from).value_or(0);
    const std::size_t to = names.find(link.to).value_or(0);
    predecessors[to].push_back(from);
    if (!link.directed) {
      predecessors[from].push_back(to);
    }
  }
  return predecessors;
}

std::vector<std::size_t> hops_to(std::vector<std::size_t> queue, const Predecessors& predecessors) {
  std::vector<std::size_t> hops(predecessors.size(), kOutOfReach);
  for (const std::size_t target : queue) {
    hops[target] = 0;
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const std::size_t before : predecessors[queue[next]]) {
      if (hops[before] == kOutOfReach) {
        hops[before] = hops[queue[next]] + 1;
        queue.push_back(before);
      }
    }
  }
  return hops;
}

/// Of the nodes that can compute, the one that the most nodes reach, in the fewest hops. A network
/// too large to try every node has those with the most links tried.
std::size_t central_node(const InstanceData& data, const Predecessors& predecessors) {
  constexpr std::size_t kMostSteps = 40'000'000;
  std::vector<std::size_t> candidates(data.nodes.size());
  std::iota(candidates.begin(), candidates.end(), 0);
  std::stable_sort(candidates.begin(), candidates.end(), [&](std::size_t one, std::size_t other) {
    return predecessors[one].size() > predecessors[other].size();
  });
  const std::size_t affordable = 1 + kMostSteps / (data.nodes.size() + data.links.size());
  candidates.resize(std::min(candidates.size(), affordable));

  std::size_t best = candidates.front();
  std::tuple best_rank{true, SIZE_MAX, SIZE_MAX};
  for (const std::size_t node : candidates) {
    std::size_t cut_off = 0;
    std::size_t total = 0;
    for (const std::size_t hops : hops_to({node}, predecessors)) {
      cut_off += hops == kOutOfReach ? 1 : 0;
      total += hops == kOutOfReach ? 0 : hops;
    }
    const std::tuple rank{data.nodes[node].capacity == 0, cut_off, total};
    if (rank < best_rank) {
      best_rank = rank;
      best = node;
    }
  }
  return best;
}

std::string id_and_label(const Node& node) {
  return in_quotes(node.id) + (node.label.empty() ? "" : fmt::format(" ({})", node.label));
}

}  // namespace

void place_clouds(InstanceData& data, const std::vector<std::string>& names, Remarks& remarks) {
  NodeNames known(data.nodes);
  for (const std::string& name : names) {
    const auto node = known.resolve(name);
    if (!node) {
      throw InputError("cloud: " + known.why_not(name));
    }
    data.nodes[*node].cloud = true;
  }
  known.report("cloud", remarks);
  const Predecessors predecessors = predecessors_in(data, known);
  std::vector<std::size_t> clouds;
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    if (data.nodes[node].cloud) {
      clouds.push_back(node);
    }
  }
  if (clouds.empty()) {
    clouds.push_back(central_node(data, predecessors));
    Node& cloud = data.nodes[clouds.front()];
    cloud.cloud = true;
    remarks.choices.push_back(
        fmt::format("chose the central node {} as the cloud", id_and_label(cloud)));
  }
  const std::vector<std::size_t> hops = hops_to(clouds, predecessors);
  std::vector<std::string> cut_off;
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    if (hops[node] == kOutOfReach) {
      cut_off.push_back(id_and_label(data.nodes[node]));
    }
  }
  if (!cut_off.empty()) {
    remarks.warnings.push_back(fmt::format("{} can reach no cloud, so users there are rejected: {}",
                                           counted(cut_off.size(), "node"), a_few_of(cut_off)));
  }
}

}  // namespace jsrin
