#include "importer/reach.hpp"

namespace jsrin {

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

}  // namespace jsrin
