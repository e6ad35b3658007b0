#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "io/network/node_names.hpp"

// Which nodes can reach which, whatever the capacities.
namespace jsrin {

/// [node]: those with a link to it.
using Predecessors = std::vector<std::vector<std::size_t>>;

inline constexpr std::size_t kOutOfReach = SIZE_MAX;

Predecessors predecessors_in(const InstanceData& data, const NodeNames& names);

/// [node]: to the nearest of those in `queue`.
std::vector<std::size_t> hops_to(std::vector<std::size_t> queue, const Predecessors& predecessors);

/// How many times an import can afford hops_to().
inline std::size_t affordable_searches(const InstanceData& data) {
  constexpr std::size_t kMostSteps = 40'000'000;
  return 1 + kMostSteps / (data.nodes.size() + data.links.size());
}

}  // namespace jsrin
