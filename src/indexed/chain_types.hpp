#pragma once

#include <vector>

#include "indexed/onward_prices.hpp"
#include "indexed/uses.hpp"

// What steers the searches of users with chains.
namespace jsrin {

/// Gives the problem its users' chains, in types that are as narrow as the effort for their tables
/// allows.
void set_chains(Problem& problem, std::vector<Chain> chains);

/// For a chain of this length and destination. Either price may be kInfinity.
template <class StagePrice, class CrossingPrice>
void find_costs_to_go(const Problem& problem, const Chain& chain, StagePrice stage_price,
                      CrossingPrice crossing_price, CostsToGo& costs) {
  thread_local OnwardPrices onward;
  thread_local std::vector<double> at_node;
  costs.by_leg.resize(chain.length() + 1);
  at_node.assign(problem.nodes.size(), kInfinity);
  for (int leg = chain.length(); leg >= 0; --leg) {
    if (leg < chain.length()) {
      for (int node = 0; node < problem.node_count(); ++node) {
        at_node[node] = stage_price(node, leg) + costs.from(node, leg + 1);
      }
    } else if (chain.to() != kNone) {
      at_node[chain.to()] = 0;
    } else {
      costs.by_leg[leg].assign(problem.nodes.size(), 0);
      continue;
    }
    onward.compute_over_all_links(
        problem, at_node, [&](int link) { return crossing_price(link, leg); }, costs.by_leg[leg]);
  }
}

/// The same for a unit of the work of any user of the type, if each capacity has room_of(capacity)
/// and a unit of it costs price_of(capacity).
template <class Price, class Left>
void find_type_costs(const Problem& problem, const ChainType& type, Price price_of, Left room_of,
                     CostsToGo& costs) {
  const auto stage_price = [&](int node, int stage) {
    return stage_fits(problem, type.least, node, stage, room_of)
               ? stage_cost(problem, type.per_work, node, stage, price_of)
               : kInfinity;
  };
  const auto crossing_price = [&](int link, int leg) {
    return within(type.least.rate(leg), problem.most_rate(link, room_of))
               ? type.per_work.rate(leg) * problem.link_price(link, price_of) -
                     type.homing_rate * problem.link_unit_cost(link)
               : kInfinity;
  };
  find_costs_to_go(problem, type.per_work, stage_price, crossing_price, costs);
}

/// [type]: in energy, on the empty network and with waking left out. Empty for a type without
/// users.
std::vector<CostsToGo> least_chain_energies(const Problem& problem);

}  // namespace jsrin
