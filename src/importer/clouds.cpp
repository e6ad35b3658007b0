#include "importer/clouds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <tuple>

#include "importer/reach.hpp"
#include "io/text.hpp"
#include "jsrin/error.hpp"

namespace jsrin {
namespace {

/// Of the nodes that can compute and have fibre, the one that the most nodes reach, in the fewest
/// hops. A network too large to try every node has those with the most links tried.
std::size_t central_node(const InstanceData& data, const Predecessors& predecessors,
                         const Equipment& equipment) {
  std::vector<std::size_t> candidates(data.nodes.size());
  std::iota(candidates.begin(), candidates.end(), 0);
  const auto lacks_fibre = [&](std::size_t node) {
    return equipment.lacks_fibre(data.nodes[node]);
  };
  if (!std::ranges::all_of(candidates, lacks_fibre)) {
    std::erase_if(candidates, lacks_fibre);
  }
  std::stable_sort(candidates.begin(), candidates.end(), [&](std::size_t one, std::size_t other) {
    return predecessors[one].size() > predecessors[other].size();
  });
  candidates.resize(std::min(candidates.size(), affordable_searches(data)));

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

std::vector<std::size_t> clouds_in(const InstanceData& data) {
  std::vector<std::size_t> clouds;
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    if (data.nodes[node].cloud) {
      clouds.push_back(node);
    }
  }
  return clouds;
}

}  // namespace

void name_clouds(InstanceData& data, const std::vector<std::string>& names, Remarks& remarks) {
  NodeNames known(data.nodes);
  for (const std::string& name : names) {
    const auto node = known.resolve(name);
    if (!node) {
      throw InputError("cloud: " + known.why_not(name));
    }
    data.nodes[*node].cloud = true;
  }
  known.report("cloud", remarks);
}

void choose_missing_cloud(InstanceData& data, Reading& reading) {
  if (clouds_in(data).empty()) {
    Node& cloud = data.nodes[central_node(data, predecessors_in(data, NodeNames(data.nodes)),
                                          reading.equipment)];
    cloud.cloud = true;
    reading.remarks.choices.push_back(
        fmt::format("chose the central node {} as the cloud", id_and_label(cloud)));
  }
}

void warn_of_nodes_without_cloud(const InstanceData& data, std::string_view who, Remarks& remarks) {
  const std::vector<std::size_t> hops =
      hops_to(clouds_in(data), predecessors_in(data, NodeNames(data.nodes)));
  std::vector<std::string> cut_off;
  for (std::size_t node = 0; node < data.nodes.size(); ++node) {
    if (hops[node] == kOutOfReach) {
      cut_off.push_back(id_and_label(data.nodes[node]));
    }
  }
  if (!cut_off.empty()) {
    remarks.warnings.push_back(fmt::format("{} can reach no cloud, so {} are rejected: {}",
                                           counted(cut_off.size(), "node"), who,
                                           a_few_of(cut_off)));
  }
}

}  // namespace jsrin
