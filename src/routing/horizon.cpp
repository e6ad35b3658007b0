#include "routing/horizon.hpp"

#include <algorithm>

#include "indexed/onward_prices.hpp"

namespace jsrin {

RateRange::RateRange(const Problem& problem, std::span<const int> users) {
  for (const int user : users) {
    least = std::min(least, problem.users[user].rate);
    most = std::max(most, problem.users[user].rate);
  }
}

Horizon::Horizon(const Problem& problem, const Room& room, RateRange rates) {
  std::vector<double> at_node(problem.nodes.size(), kInfinity);
  for (int node = 0; node < problem.node_count(); ++node) {
    if (room.left(node) > 0) {
      at_node[node] = 0;
      all_room += room.left(node);
      least_node_energy = std::min(least_node_energy, problem.capacities[node].unit_cost);
      least_node_delay = std::min(least_node_delay, problem.nodes[node].delay);
    }
  }
  std::vector<double> link_energy(problem.links.size(), kInfinity);
  std::vector<double> link_delay = link_energy;
  for (int link = 0; link < problem.link_count(); ++link) {
    if (room.carries(link, rates.least)) {
      link_energy[link] = problem.link_unit_cost(link);
      link_delay[link] = problem.links[link].delay + problem.links[link].latency / rates.most;
    }
  }
  OnwardPrices onward;
  onward.compute(problem, at_node, link_energy, 1, energy);
  onward.compute(problem, at_node, link_delay, 1, delay);
}

}  // namespace jsrin
