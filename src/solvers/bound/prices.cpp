#include "solvers/bound/prices.hpp"

#include "indexed/solution.hpp"

namespace jsrin {

Prices zero_prices(const Problem& problem) {
  const std::vector<double> nodes(problem.nodes.size());
  const SlicePrices free{nodes, std::vector<double>(problem.links.size())};
  return {shares_by_rate(problem), std::vector(problem.slices.size(), free), {nodes, nodes}};
}

double income(const Problem& problem, const SlicePrices& prices) {
  double total = 0;
  for (int node = 0; node < problem.node_count(); ++node) {
    total += prices.node[node] * problem.nodes[node].capacity;
  }
  for (int link = 0; link < problem.link_count(); ++link) {
    total += prices.link[link] * problem.links[link].capacity;
  }
  return total;
}

}  // namespace jsrin
