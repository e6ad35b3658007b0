#pragma once

#include <vector>

#include "solvers/bound/waking_lp.hpp"

namespace jsrin {

/// All that a unit of load costs one slice, linking duals apart.
struct Tariff {
  Tariff() = default;
  /// Without the costs of chains.
  Tariff(const WakingLp& lp, int slice);

  /// Threads may add different types at once.
  void add_chain_type(const Problem& problem, int slice, int type);

  [[nodiscard]] double price_of(const Problem& problem, int capacity) const {
    return problem.is_computing(capacity)
               ? node[capacity]
               : problem.capacities[capacity].unit_cost + duals->on(capacity);
  }

  /// At most what a unit of the cohort's work costs.
  [[nodiscard]] double least_price(const Cohort& cohort) const {
    return cohort.chain ? chain_costs[cohort.chain->type].from(cohort.node, 0)
                        : onward[cohort.node];
  }

  std::vector<double> node;  ///< kInfinity where no work can be done
  const SlicePrices* duals = nullptr;
  std::vector<double> onward;  ///< see OnwardPrices
  double least_onward = 0;
  std::vector<CostsToGo> chain_costs;  ///< [type], per unit of work
  std::vector<char> takes_all;         ///< [node]: it is awake, with room for the whole slice
};

}  // namespace jsrin
